import { expect, test } from 'vitest';
import { readTextFile } from '../../src/base/text-file.ts';
import { scratch } from '../support/scratch.ts';

const read = (content) => readTextFile(`${scratch({ a: content })}/a`);

test.each([
  ['UTF-8 with a mark', '\ufeffé\nb\n'],
  ['Windows and old Mac line ends', 'é\r\nb\r'],
  ['UTF-16 LE', Buffer.from('\ufeffé\r\nb\r\n', 'utf16le')],
  ['UTF-16 BE', Buffer.from('\ufeffé\nb\n', 'utf16le').swap16()],
  ['UTF-16 LE without a mark', Buffer.from('é\nb\n', 'utf16le')],
  ['UTF-16 BE without a mark', Buffer.from('é\nb\n', 'utf16le').swap16()],
  ['two files with marks, joined', '\ufeffé\n\ufeffb\n'],
])('reads %s', (_, content) => {
  expect(read(content)).toBe('é\nb\n');
});

test.each(['\ufffd', Buffer.from('\ufeff\ufffd', 'utf16le')])('keeps a replacement character in %j', (content) => {
  expect(read(content)).toBe('\ufffd');
});

test.each([
  ['Latin-1', Buffer.from('a\n\xe9\n', 'latin1')],
  ['a bad byte beside a replacement character', Buffer.from('a\n\xef\xbf\xbd\xe9\n', 'latin1')],
  ['binary data', 'a\n\0'],
])('refuses %s, with its line', (_, content) => {
  const fault = { message: 'This is not UTF-8 text', origin: expect.objectContaining({ line: 2 }) };
  expect(() => read(content)).toThrow(expect.objectContaining(fault));
});

test('names UTF-32', () => {
  expect(() => read(Buffer.from('fffe000061000000', 'hex'))).toThrow('This is UTF-32 text');
});

test('says why a file cannot be read', () => {
  expect(() => readTextFile(`${scratch()}/a`)).toThrow('there is no such file');
  expect(() => readTextFile(scratch())).toThrow('it is a folder');
});
