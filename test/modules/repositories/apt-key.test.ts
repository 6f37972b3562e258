import { expect, test } from 'vitest';
import { aptKey } from '../../../src/modules/repositories/apt/apt-key.ts';
import { dearmor } from '../../../src/modules/repositories/keys/armor.ts';
import { httpServer } from '../../support/http-server.ts';
import { runModule } from '../../support/module.ts';
import { pretendHost } from '../system/pretend-host.ts';
import { FIRST, SECOND } from './keys/samples.ts';
import { downloadingHost } from './support.ts';

const BINARY = dearmor(Buffer.from(FIRST.text));
const keyring = '/etc/apt/keyrings/one.gpg';
const server = () =>
  httpServer({ '/asc': FIRST.text, '/gpg': BINARY, '/pks/lookup': SECOND.text + FIRST.text, '/page': 'Hi' });

test.each([
  ['an armored URL', ({ url }) => ({ url: `${url}/asc` })],
  ['a binary URL', ({ url }) => ({ url: `${url}/gpg`, id: FIRST.subkey })],
  ['a key server', ({ host }) => ({ keyserver: `hkp://${host}`, id: FIRST.fingerprint })],
  ['data', () => ({ data: FIRST.text })],
  ['a file', () => ({ file: '/key' })],
])('adds a key from %s', async (_, source) => {
  const args = { ...source(await server()), keyring };
  const host = downloadingHost({ files: { key: FIRST.text } });
  const after = ['A00A61BB4B002CB6', '5371CD093F301676'];
  expect(await runModule(aptKey, args, { host })).toMatchObject({ changed: true, before: [], after });
  expect(await runModule(aptKey, args, { host })).toMatchObject({ changed: false, before: after });
  expect(await host.read(keyring)).toEqual(BINARY);
  expect(await host.stat(keyring)).toMatchObject({ mode: 0o644 });
});

test('the controller downloads for a host that cannot', async () => {
  const host = pretendHost();
  await runModule(aptKey, { url: `${(await server()).url}/gpg`, keyring }, { host });
  expect(await host.read(keyring)).toEqual(BINARY);
});

test.each([
  [{ 'command -v apt-key': '/usr/bin/apt-key' }, '/etc/apt/trusted.gpg'],
  [{}, '/etc/apt/trusted.gpg.d/A00A61BB4B002CB6.gpg'],
])('with %j, a key for every source goes to %s', async (answers, path) => {
  const host = pretendHost({ answers });
  await runModule(aptKey, { data: FIRST.text }, { host });
  expect(await host.read(path)).toEqual(BINARY);
  expect(await runModule(aptKey, { id: '4b002cb6', url: 'not asked' }, { host })).toMatchObject({
    changed: false,
    failed: false,
  });
});

test('renews a key where it is, never goes back, and removes only that key', async () => {
  const path = '/etc/apt/trusted.gpg.d/two.asc';
  const host = downloadingHost({ files: { [path]: FIRST.beforeRenewal + SECOND.text } });
  expect(await runModule(aptKey, { data: FIRST.text }, { host })).toMatchObject({ changed: true });
  expect(await runModule(aptKey, { data: FIRST.beforeRenewal }, { host })).toMatchObject({ changed: false });
  await runModule(aptKey, { id: FIRST.fingerprint, state: 'absent' }, { host });
  expect(await host.text(path)).toBe(SECOND.text);
  await runModule(aptKey, { data: SECOND.text, state: 'absent' }, { host });
  expect(await host.stat(path)).toBeUndefined();
});

test.each([
  [(url) => ({ url: `${url}/page` }), 'no OpenPGP public key'],
  [(url) => ({ url: `${url}/none` }), '404'],
  [(url) => ({ url: `${url}/asc`, id: SECOND.fingerprint }), 'is not in'],
  [(url) => ({ url, data: 'x' }), 'only one of'],
  [(url) => ({ keyserver: url }), "with 'id'"],
  [() => ({ id: 'docker' }), 'not the id'],
  [() => ({ data: FIRST.text, keyring: '/text' }), 'not a keyring'],
])('refuses: %#', async (args, message) => {
  const host = downloadingHost({ files: { text: 'words' } });
  expect((await runModule(aptKey, args((await server()).url), { host })).msg).toContain(message);
  expect(await host.stat('/etc')).toBeUndefined();
});
