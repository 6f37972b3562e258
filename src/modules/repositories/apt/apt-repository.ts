import { InputError } from '../../../base/errors.ts';
import { CommandError } from '../../../host/errors.ts';
import type { Host } from '../../../host/host.ts';
import { defineModule, type ModuleContext, type ParametersOf } from '../../module.ts';
import { updateLists, updateParameters } from '../../packages/apt/lists.ts';
import { choice, flag, mode, text } from '../../types.ts';
import { type Ppa, parsePpa, trustPpa } from './ppa.ts';
import { readSourceFiles, SOURCES, type SourceFiles, writeSourceFile } from './source-files.ts';
import { fileNameFor, hasSource, parseSourceLine, withAdded, withEnabled, without } from './source-lines.ts';

const aptRepositoryParameters = () => ({
  repo: text().describe('The source, as a line of sources.list or as `ppa:OWNER/NAME`.'),
  state: choice('present', 'absent').default('present').describe('Whether apt should use it.'),
  filename: text()
    .optional()
    .describe('The file for a new source, without `.list`. Left out, it is named for the URL.'),
  mode: mode().optional().describe('The permissions of the files that change. A new one gets 0644.'),
  update_cache: flag().default(true).describe('Update the package lists after a change, and undo it if that fails.'),
  codename: text().optional().describe("The Ubuntu release of a PPA, in place of the host's."),
  validate_certs: flag().default(true).describe("Check Launchpad's certificates."),
  install_python_apt: flag().optional().describe('Accepted from other playbooks: Python is never needed.'),
  ...updateParameters(),
});

type Parameters = ParametersOf<typeof aptRepositoryParameters>;

export const aptRepository = defineModule({
  name: 'apt_repository',
  summary: "Adds or removes a line of apt's sources.",
  aliases: { 'update-cache': 'update_cache' },
  parameters: aptRepositoryParameters,

  async run(parameters, context) {
    const { repo, state } = parameters;
    const { source, spellings, path, ppa } = await whatIsAsked(context.host, parameters);
    const before = await readSourceFiles(context.host, path);
    const edits = state === 'present' ? toAdd(before, source, spellings, path) : toRemove(before, spellings);
    if (edits.size > 0) {
      if (ppa && state === 'present') await trustPpa(context, ppa, parameters.validate_certs);
      await save(context, parameters, before, edits);
    }
    const paths = [...edits.keys()];
    const sources_added = paths.filter((each) => !before.get(each));
    return { repo, state, sources_added, sources_removed: paths.filter((each) => !edits.get(each)?.trim()) };
  },
});

async function whatIsAsked(host: Host, { repo, filename, codename }: Parameters) {
  const ppa: Ppa | undefined = repo.startsWith('ppa:') ? await parsePpa(host, repo.trim(), codename) : undefined;
  const line = parseSourceLine(ppa?.source ?? repo);
  if (!line?.isEnabled) {
    throw new InputError("The parameter 'repo' of apt_repository is not a source", {
      mend: 'Write `deb [OPTIONS] URL SUITE COMPONENTS`, or `ppa:OWNER/NAME`.',
    });
  }
  const { source } = line;
  const name = filename || (ppa?.fileName ?? fileNameFor(source));
  const path = name.startsWith('/') ? `${name}.list` : `${SOURCES}/${name}.list`;
  return { source, spellings: ppa ? [source, ppa.formerSource] : [source], path, ppa };
}

function toAdd(files: SourceFiles, source: string, spellings: string[], path: string): SourceFiles {
  if ([...files.values()].some((text) => spellings.some((each) => hasSource(text, each)))) return new Map();
  const [enabled] = edited(files, (text) => withEnabled(text, source));
  return new Map([enabled ?? [path, withAdded(files.get(path) ?? '', source)]]);
}

function toRemove(files: SourceFiles, spellings: string[]): SourceFiles {
  return edited(files, (text) => spellings.reduce((rest, source) => without(rest, source), text));
}

function edited(files: SourceFiles, edit: (text: string) => string): SourceFiles {
  const all = [...files].map(([path, text]) => [path, edit(text)] as const);
  return new Map(all.filter(([path, text]) => text !== files.get(path)));
}

async function save(context: ModuleContext, parameters: Parameters, before: SourceFiles, edits: SourceFiles) {
  for (const [path, text] of edits) await writeSourceFile(context.host, path, text, parameters.mode);
  if (!parameters.update_cache) return;
  try {
    await updateLists(context, parameters);
  } catch (error) {
    // Left in place, a bad source would break every later update, and the next run would find nothing to do.
    if (error instanceof CommandError) {
      for (const path of edits.keys()) await writeSourceFile(context.host, path, before.get(path) ?? '');
    }
    throw error;
  }
}
