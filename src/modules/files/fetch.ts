import { basename, dirname, join, normalize, resolve } from 'node:path';
import { SlipwayError } from '../../base/errors.ts';
import { expandHome } from '../../base/paths.ts';
import { ensureDirectory, ensureFile } from '../../host/ensure.ts';
import { bytesSource, digestOfBytes } from '../../host/source.ts';
import { str } from '../../template/python/str.ts';
import type { Scope } from '../../template/scope.ts';
import { defineModule, ModuleError } from '../module.ts';
import { flag, path, text, toBoolean } from '../types.ts';
import { locate } from './real-path.ts';
import { readWhole } from './slurp.ts';

const FAULTS = {
  absent: 'the remote file does not exist, not transferring',
  directory: 'remote file is a directory, fetch cannot work on directories',
};

export const fetch = defineModule({
  name: 'fetch',
  summary: 'Copies a file from a host to the controller.',
  saves(args, scope) {
    const given = (name: string) => args.get(name) ?? '';
    return targetFor(str(given('src')), str(given('dest')), toBoolean(given('flat')) ?? false, scope);
  },
  parameters: () => ({
    src: path().describe('The file on the host.'),
    dest: text().describe("The folder, from the playbook's, in which it is saved as HOST/PATH."),
    flat: flag().default(false).describe('Save it as `dest` itself, or by its own name if `dest` ends in a slash.'),
    fail_on_missing: flag().default(true).describe('Fail if there is no such file.'),
    validate_checksum: flag().default(true).describe("Check what arrived against the host's checksum."),
  }),

  async run({ src, dest, flat, fail_on_missing, validate_checksum }, { host, controller, scope }) {
    const target = targetFor(src, dest, flat, scope);
    const [bytes, expected] = await Promise.all([
      readWhole(host, src),
      validate_checksum ? host.digest(src, 'sha1') : undefined,
    ]);
    if (typeof bytes === 'string') {
      if (fail_on_missing) throw new ModuleError(`${FAULTS[bytes]}: ${src}`, { result: { file: src } });
      return { msg: `${FAULTS[bytes]}, ignored`, file: src };
    }
    const checksum = digestOfBytes(bytes, 'sha1');
    if (expected !== undefined && expected !== checksum) {
      throw new SlipwayError(`checksum mismatch: ${src} changed while it was read`, {
        mend: 'For a file that keeps changing, set `validate_checksum: false`.',
      });
    }
    await ensureDirectory(controller, dirname(target));
    const saved = await locate(controller, target, { follow: true });
    await ensureFile(controller, saved.path, bytesSource(bytes));
    const md5sum = digestOfBytes(bytes, 'md5');
    return { file: src, dest: target, checksum, remote_checksum: checksum, md5sum, remote_md5sum: null };
  },
});

function targetFor(src: string, dest: string, flat: boolean, scope: Scope): string {
  const root = resolve(str(scope.get('playbook_dir') ?? '.'), expandHome(dest));
  if (flat && !dest.endsWith('/')) return root;
  const folder = flat ? join(root, '/') : join(root, str(scope.get('inventory_hostname') ?? 'localhost'), '/');
  const target = join(folder, flat ? basename(src) : normalize(src));
  // The host has a say in `src`, through its variables and the output of earlier tasks.
  if (target.startsWith(folder) && folder.startsWith(join(root, '/'))) return target;
  throw new SlipwayError(`Will not fetch ${src} to ${target}, which is outside ${root}/HOST`, {
    mend: "Write `src` without '..'.",
  });
}
