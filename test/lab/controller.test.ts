import { expect, test } from 'vitest';
import { controllerEnvironment } from '../../src/lab/controller.ts';
import { layoutOf } from '../../src/lab/layout.ts';

const layout = layoutOf({ SLIPWAY_LAB: '/lab' });

test("the controller has no proxy, and the lab's inventory, certificate and downloads", () => {
  const env = controllerEnvironment(layout, { https_proxy: 'a', HTTP_PROXY: 'b', ALL_PROXY: 'c', KEPT: 'd' });
  expect(Object.keys(env).filter((name) => /proxy/i.test(name))).toEqual([]);
  expect(env).toMatchObject({
    KEPT: 'd',
    ANSIBLE_INVENTORY: '/lab/state/inventory',
    NODE_EXTRA_CA_CERTS: '/lab/steps/keys/ca.crt',
    SLIPWAY_CACHE: '/lab/downloads',
  });
});

test("the user's own download cache is kept", () => {
  expect(controllerEnvironment(layout, { SLIPWAY_CACHE: '/mine' }).SLIPWAY_CACHE).toBe('/mine');
});
