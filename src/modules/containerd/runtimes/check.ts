import { InputErrors, SlipwayError } from '../../../base/errors.ts';
import { renderManifest } from '../../../content/entry.ts';
import { findLocalFile } from '../../../content/local-file.ts';
import { TAGS } from '../../../content/manifest.ts';
import type { Scope } from '../../../template/scope.ts';
import type { NodeSettings } from '../../kubernetes/preflight/node-settings.ts';
import type { Unmet } from '../../kubernetes/preflight/problem.ts';
import { readNamed } from '../named-settings.ts';
import { handlersOf } from './handlers.ts';
import { RUNTIMES, type Runtime } from './settings.ts';

export async function checkRuntimes({ node, variables, reach }: NodeSettings): Promise<Unmet[]> {
  const { settings: runtimes, faults } = readNamed(variables, RUNTIMES);
  if (faults.length > 0 || runtimes.size === 0) return faults;
  // One runtime's content may bring another's program, and an offline plan knows nothing of what a node has.
  const mayCome =
    node.assumed || [...runtimes.values()].some(({ content, packages }) => content.length + packages.length > 0);
  if (mayCome) return [...runtimes].flatMap(([name, runtime]) => checkContent(name, runtime, variables));
  return (await handlersOf(await reach(), variables, runtimes)).faults;
}

function checkContent(name: string, { content }: Runtime, scope: Scope): Unmet[] {
  try {
    for (const { tag, source } of renderManifest(content, scope))
      if (TAGS[tag].from === 'local') findLocalFile(source, tag === 'j2t' ? 'templates' : 'files', scope);
    return [];
  } catch (error) {
    if (!(error instanceof SlipwayError)) throw error;
    return (error instanceof InputErrors ? error.errors : [error]).map(({ message, mend }) => ({
      message: `${RUNTIMES.variable}['${name}'].content: ${message}`,
      mend: mend ?? 'Write an entry as { url: URL, path: PATH, tag: TAG }.',
    }));
  }
}
