import { chmod, mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { type Contents, header, type Packager } from './packager.ts';
import { branch } from './scripts.ts';
import { ARCHITECTURES, type Relation } from './spec.ts';
import { isConfig } from './stage.ts';

/** To dpkg, `<` and `>` are old spellings of `<=` and `>=`. */
const STRICT: Readonly<Record<string, string>> = { '<': '<<', '>': '>>' };

export const deb: Packager = {
  tool: 'dpkg-deb',
  toolFrom: 'dpkg',
  fileName: ({ name, version, revision, architecture }) =>
    `${name}_${version}-${revision}_${ARCHITECTURES[architecture].deb}.deb`,

  async prepare(contents, folder) {
    const { spec, tree, scripts } = contents;
    if (tree.files.some(({ path }) => path === '/DEBIAN')) throw new InputError('A .deb cannot hold /DEBIAN');
    const directory = join(tree.root, 'DEBIAN');
    await mkdir(directory).then(() => chmod(directory, 0o755));
    const write = async (name: string, text: string, mode: number) => {
      if (text !== '') await writeFile(join(directory, name), text).then(() => chmod(join(directory, name), mode));
    };
    const script = (name: string, text: string) => write(name, text && `#!/bin/sh\n${text}`, 0o755);
    const configs = tree.files.filter(isConfig).map(({ path }) => `${path}\n`);
    await Promise.all([
      write('control', control(contents), 0o644),
      write('conffiles', configs.join(''), 0o644),
      // To postinst, an install after a removal looks like an upgrade. Only preinst can tell them apart.
      script('preinst', scripts.removing && branch('[ "$1" = install ]', `: >${freshMark(spec.name)}`)),
      script('postinst', branch(`rm ${freshMark(spec.name)} 2>/dev/null`, scripts.installed, scripts.upgraded)),
      script('prerm', branch('[ "$1" = remove ]', scripts.removing)),
      script('postrm', branch('[ "$1" = remove ]', scripts.removed)),
    ]);
    // Every dpkg reads gzip, and it is many times as fast as xz.
    return ['--root-owner-group', '-Zgzip', '-z6', '--build', tree.root, join(folder, deb.fileName(spec))];
  },
};

const freshMark = (name: string) => `/var/lib/${name}.dpkg-fresh`;

function control({ spec, tree }: Contents): string {
  const kibibytes = tree.files.reduce((sum, { size }) => sum + Math.max(1, Math.ceil(size / 1024)), 0);
  return header({
    Package: spec.name,
    Version: `${spec.version}-${spec.revision}`,
    Architecture: ARCHITECTURES[spec.architecture].deb,
    Maintainer: spec.maintainer,
    'Installed-Size': String(kibibytes),
    Depends: relations(spec.depends),
    Conflicts: relations(spec.conflicts),
    Replaces: relations(spec.replaces),
    Description: spec.summary,
  });
}

function relations(list: readonly Relation[]): string {
  return list
    .map(({ name, bound }) => (bound ? `${name} (${STRICT[bound.operator] ?? bound.operator} ${bound.version})` : name))
    .join(', ');
}
