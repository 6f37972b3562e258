import { existsSync, readdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { removeAbandoned } from '../../../src/content/install/abandoned.ts';
import { removeHalfWritten } from '../../../src/modules/kubernetes/kubeadm-resume.ts';
import { localHost } from '../../support/module.ts';
import { scratch } from '../../support/scratch.ts';

/** This machine, with some of its answers changed. */
function hostWith(changed) {
  const host = localHost();
  const methods = ['stat', 'list', 'look', 'apply'].map((name) => [name, host[name].bind(host)]);
  return { ...Object.fromEntries(methods), ...changed(host) };
}

test("only kubeadm's own empty files and lone keys go", async () => {
  const kept = { 'ca.crt': 'c', 'ca.key': 'k', 'front-proxy-ca.key': 'older', 'theirs.key': 'k', 'theirs.crt': '' };
  const pki = scratch({ ...kept, 'sa.key': 'k', 'apiserver.key': 'k', 'apiserver.crt': '' });
  utimesSync(join(pki, 'front-proxy-ca.key'), 1000, 1000);
  const host = hostWith((real) => ({ stat: async (path) => (path.startsWith(pki) ? real.stat(path) : undefined) }));
  await removeHalfWritten(host, pki, 2000);
  expect(readdirSync(pki).sort()).toEqual(Object.keys(kept).sort());
});

test('an upload of this boot stays, and one of an earlier boot goes', async () => {
  const upload = '.slipway-0123456789ab';
  const folder = scratch({ [upload]: 'half', '.slipway-unfinished': '' });
  await removeAbandoned(localHost(), [folder]);
  expect(existsSync(join(folder, upload))).toBe(true);

  const aged = hostWith((real) => ({ stat: async (path) => ({ ...(await real.stat(path)), ctime: 1000 }) }));
  await removeAbandoned(aged, [folder]);
  expect(readdirSync(folder)).toEqual(['.slipway-unfinished']);
});
