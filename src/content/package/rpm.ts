import { writeFile } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { type Contents, header, type Packager } from './packager.ts';
import { branch } from './scripts.ts';
import { ARCHITECTURES, type Relation } from './spec.ts';
import { isConfig, type Staged } from './stage.ts';

/** rpmbuild would otherwise strip the programs, add links to them, and work out dependencies of its own. */
const AS_IT_IS = {
  __spec_install_pre: '%{___build_pre}',
  __spec_install_post: '%{nil}',
  _build_id_links: 'none',
  debug_package: '%{nil}',
  _binaries_in_noarch_packages_terminate_build: '0',
  _binary_payload: 'w6.gzdio',
};

export const rpm: Packager = {
  tool: 'rpmbuild',
  toolFrom: 'rpm (on the RHEL family, rpm-build)',
  fileName: ({ name, version, revision, architecture }) =>
    `${name}-${version}-${revision}.${ARCHITECTURES[architecture].rpm}.rpm`,

  async prepare(contents, folder) {
    const { spec, tree } = contents;
    const file = join(folder, 'package.spec');
    await writeFile(file, specFile(contents));
    const places = { _topdir: folder, _tmppath: folder, _rpmdir: folder, _dbpath: join(folder, 'db') };
    const macros = { ...AS_IT_IS, ...places, _rpmfilename: rpm.fileName(spec), staged_tree: tree.root };
    const defines = Object.entries(macros).flatMap((macro) => ['--define', macro.join(' ')]);
    return ['-bb', '--quiet', '--target', `${ARCHITECTURES[spec.architecture].rpm}-linux`, ...defines, file];
  },
};

/** A percent sign starts a macro anywhere in a spec file, and a macro can run a command. */
const plain = (text: string) => text.replaceAll('%', '%%');

function specFile({ spec, tree, scripts }: Contents): string {
  const preamble = header({
    Name: spec.name,
    Version: spec.version,
    Release: spec.revision,
    Summary: spec.summary,
    License: spec.license,
    Packager: spec.maintainer,
    AutoReqProv: 'no',
    Requires: relations(spec.depends),
    Conflicts: relations(spec.conflicts),
    Obsoletes: relations(spec.replaces),
  });
  const parents = new Set(tree.files.map(({ path }) => posix.dirname(path)));
  // rpm makes plain directories by itself, and to own one such as /usr/bin would clash with the system's package.
  const owned = tree.files.filter(
    ({ type, path, mode }) => type !== 'directory' || !parents.has(path) || mode !== 0o755,
  );
  const sections = {
    description: `Version ${spec.version} of ${spec.name}.`,
    install: 'rm -rf "%{buildroot}"\nmkdir -p "$(dirname "%{buildroot}")"\nmv "%{staged_tree}" "%{buildroot}"',
    post: plain(branch('[ "$1" = 1 ]', scripts.installed, scripts.upgraded)),
    preun: plain(branch('[ "$1" = 0 ]', scripts.removing)),
    postun: plain(branch('[ "$1" = 0 ]', scripts.removed)),
    files: ['%defattr(-,root,root,-)', ...owned.map(fileLine)].join('\n'),
  };
  const filled = Object.entries(sections).filter(([, text]) => text !== '');
  return [plain(preamble), ...filled.map(([name, text]) => `%${name}\n${text}\n`)].join('\n');
}

function fileLine(file: Staged): string {
  // Versions of rpm disagree on how to escape these.
  if (/["%*?[\]{}\\]/.test(file.path)) {
    throw new InputError(`rpmbuild would misread the name ${file.path}`, {
      mend: "Leave the file out with 'include'.",
    });
  }
  return `${file.type === 'directory' ? '%dir ' : isConfig(file) ? '%config(noreplace) ' : ''}"${file.path}"`;
}

function relations(list: readonly Relation[]): string {
  return list.map(({ name, bound }) => (bound ? `${name} ${bound.operator} ${bound.version}` : name)).join(', ');
}
