import { readFileSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { InputError } from '../../base/errors.ts';
import type { Finding } from './findings.ts';
import { entriesOf, statOf } from './names.ts';

interface Plugin {
  readonly kind: string;
  readonly file: string;
}

const UNKNOWN_NAME = /^(?:There is no (filter|test|lookup)|The (module)) '([^']+)'/;

/** Names the Python plugin behind each unknown name, and tells of the plugins that nothing was seen to use. */
export function withPlugins(findings: readonly Finding[], folders: Iterable<string>): Finding[] {
  const plugins = [...folders].flatMap(pluginsIn);
  const unused = new Set(plugins);
  const explained = findings.map((finding) => {
    const [, builtin, module, name = ''] = UNKNOWN_NAME.exec(finding.error.message) ?? [];
    const kind = builtin ?? module;
    const providers = plugins.filter((plugin) => provides(plugin, kind, name));
    for (const provider of providers) unused.delete(provider);
    if (!providers[0] || finding.error.message.includes(providers[0].file)) return finding;
    const error = new InputError(
      `The ${kind} '${name}' is the Python plugin ${providers[0].file}, which Slipway cannot run`,
      {
        origin: finding.error.origin,
        mend: module
          ? 'Write it again as docs/own-modules.md shows.'
          : 'Say it with built-in filters, tests and lookups.',
      },
    );
    return { ...finding, error };
  });
  const notices = [...unused].map(({ kind, file }): Finding => {
    const message = `Slipway runs no Python, so this ${kind === 'library' ? 'module' : `${kind} plugin`} has no effect`;
    return { error: new InputError(message, { origin: { file } }), weight: 'notice' };
  });
  return [...explained, ...notices];
}

function pluginsIn(owner: string): Plugin[] {
  return entriesOf(owner).flatMap((folder) => {
    const kind = /^library$|^\w+(?=_plugins$)/.exec(basename(folder))?.[0];
    if (!kind) return [];
    const files = entriesOf(folder).filter((file) => /(?<!__init__)\.py$/.test(file) && statOf(file)?.isFile());
    return files.map((file) => ({ kind, file }));
  });
}

/** A module or a lookup has its file's name. Filters and tests are listed, in quotes, inside the file. */
function provides({ kind, file }: Plugin, wanted: string | undefined, name: string): boolean {
  if (wanted !== (kind === 'library' || kind === 'action' ? 'module' : kind)) return false;
  if (wanted === 'module' || wanted === 'lookup') return basename(file, extname(file)) === name;
  return readFileSync(file, 'utf8').replaceAll('"', "'").includes(`'${name}'`);
}
