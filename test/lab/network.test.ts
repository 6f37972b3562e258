import { expect, test } from 'vitest';
import { firstNodes, hostsFile } from '../../src/lab/network.ts';

test('every node that there can be has a name, and there can be 200', () => {
  expect(hostsFile()).toMatch(/\n10\.214\.0\.11 node1\n.*\n10\.214\.0\.210 node200\n$/s);
  expect(() => firstNodes(201)).toThrow('room for 200 nodes, not 201');
});
