import { posix } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InputError, SlipwayError } from '../../../base/errors.ts';
import { sh } from '../../../base/shell-words.ts';
import type { Host } from '../../../host/host.ts';
import { assume } from '../../../host/probe.ts';
import { toJson } from '../../../template/value.ts';
import { defineModule, type ModuleContext, type ParametersOf } from '../../module.ts';
import { choice, dict, flag, integer, list, options, path, text } from '../../types.ts';
import { CLIENT_ALIASES, type Client, COLLECTION, clientFor, clientParameters, perform, valued } from '../client.ts';
import { type Fields, fieldsOf, merged, readDocuments } from '../documents.ts';
import { chartAt, type Release, releaseNamed } from './release.ts';
import { withSetting } from './set-values.ts';

const off = (description: string) => flag().default(false).describe(description);

const parameters = () => ({
  release_name: text().describe('The release.'),
  release_namespace: text().describe('Its namespace.'),
  release_state: choice('present', 'absent').default('present').describe('Whether it is installed.'),
  chart_ref: path().optional().describe('The chart: `repository/name`, a URL, or a path on the host.'),
  chart_version: text().optional().describe("The chart's version; the newest if left out."),
  chart_repo_url: text().optional().describe('The repository in which to look for the chart.'),
  values_files: list(path()).default([]).describe('Files of values on the host, or their URLs; later ones win.'),
  release_values: dict().optional().describe('Values, which win over the files.'),
  set_values: list(options({ value: text(), value_type: choice('raw', 'string', 'json', 'file').default('raw') }))
    .default([])
    .describe('Values as for `--set`, which win over all others: each a `value` and maybe a `value_type`.'),
  reuse_values: off('Build on the values that the release has.'),
  create_namespace: off('Make the namespace if it is missing.'),
  update_repo_cache: off('Run `helm repo update` first.'),
  dependency_update: off("Fetch the chart's missing dependencies."),
  wait: off("Wait until the release's objects are ready, or gone."),
  timeout: text().optional().describe('How long helm waits, as in `10m`.'),
  atomic: off('Undo an installation or upgrade that fails.'),
  force: off('Upgrade in any case, replacing objects.'),
  disable_hook: off("Run none of the chart's hooks."),
  skip_crds: off('Install no CustomResourceDefinitions.'),
  history_max: integer().optional().describe('How many revisions to keep.'),
  post_renderer: text().optional().describe('A program that alters the rendered objects.'),
  purge: flag().default(true).describe("Drop the release's history when it is removed."),
  binary_path: path().default('helm').describe('The helm program.'),
  ...clientParameters(),
});

type Given = ParametersOf<typeof parameters>;

interface Step {
  readonly summary: string;
  readonly reason?: string;
  readonly words: readonly string[];
  readonly leaves?: Release;
}

export const helm = defineModule({
  name: 'helm',
  ...COLLECTION,
  summary: 'Installs, upgrades or removes a Helm release, with helm on the host.',
  aliases: {
    ...CLIENT_ALIASES,
    name: 'release_name',
    namespace: 'release_namespace',
    state: 'release_state',
    values: 'release_values',
    wait_timeout: 'timeout',
    dep_up: 'dependency_update',
  },
  secrets: ['api_key'],
  parameters,

  async run(given, context) {
    const { host } = context;
    const client = await clientFor(host, 'helm', given, given.binary_path);
    const probe = releaseNamed(client, given.release_name, given.release_namespace);
    const release = await host.look(probe);
    if (given.update_repo_cache) {
      const script = `said=$( (${client('repo', 'update')}\n) 2>&1) || case $said in *'no repositories'*) ;; *) echo "$said" >&2; exit 1; esac`;
      await perform(host, { summary: "update helm's repository cache", script });
    }
    const step =
      given.release_state === 'absent'
        ? release && removal(given)
        : await installation(client, release, given, context);
    if (!step) return { changed: false, status: release, stdout: '', stderr: '', command: given.binary_path };
    const words = [...step.words, `--namespace=${given.release_namespace}`, ...valued('--timeout', given.timeout)];
    const { stdout, stderr } = await perform(host, {
      summary: step.summary,
      reason: step.reason,
      script: client(...words),
      stdin: step.leaves && Buffer.from(JSON.stringify(step.leaves.values)),
      leaves: [{ ...assume(probe, () => step.leaves), isPartial: true }],
    });
    const status = step.leaves && (await host.look(probe));
    return { changed: true, status, stdout, stderr, command: sh`${given.binary_path} ${words}` };
  },
});

const switches = (all: Record<string, boolean>) =>
  Object.entries(all).flatMap(([name, isOn]) => (isOn ? `--${name}` : []));

function removal({ release_name, purge, wait, disable_hook }: Given): Step {
  return {
    summary: `uninstall the release ${release_name}`,
    words: ['uninstall', release_name, ...switches({ 'keep-history': !purge, wait, 'no-hooks': disable_hook })],
  };
}

async function installation(
  client: Client,
  release: Release | undefined,
  given: Given,
  context: ModuleContext,
): Promise<Step | undefined> {
  const { release_name: name, chart_ref, chart_version, wait, atomic, force } = given;
  if (!chart_ref) throw new InputError("The helm module needs the parameter 'chart_ref'");
  const source = [chart_ref, ...valued('--version', chart_version), ...valued('--repo', given.chart_repo_url)];
  const values = await valuesFor(given, given.reuse_values && release ? release.values : {}, context);
  // A reference that names the installed chart and its version needs no look at the repository.
  const named = [posix.basename(chart_ref), chart_version].filter(Boolean).join('-');
  const offered = () => context.host.look({ ...chartAt(client, source), volatile: given.update_repo_cache });
  const hasChart = async ({ chart }: Release) => chart === named || chart === (await offered());
  const reason =
    release &&
    (force
      ? 'forced'
      : (faultOf(release, values) ?? ((await hasChart(release)) ? undefined : `it has the chart ${release.chart}`)));
  if (release && !reason) return undefined;
  return {
    summary: `${release ? 'upgrade' : 'install'} the release ${name} from ${named}`,
    reason,
    leaves: { name, namespace: given.release_namespace, status: 'deployed', chart: named, values },
    words: [
      ...['upgrade', '--install', '--reset-values', '--values=-', name, ...source],
      ...switches({ wait, atomic, force, 'no-hooks': given.disable_hook, 'skip-crds': given.skip_crds }),
      ...switches({ 'create-namespace': given.create_namespace, 'dependency-update': given.dependency_update }),
      ...valued('--history-max', given.history_max),
      ...valued('--post-renderer', given.post_renderer),
    ],
  };
}

/** Values often hold passwords, so only their keys are named. */
function faultOf(release: Release, values: Fields): string | undefined {
  if (release.status !== 'deployed') return `it is ${release.status}`;
  const keys = Object.keys({ ...release.values, ...values }).filter(
    (key) => !isDeepStrictEqual(release.values[key], values[key]),
  );
  return keys.length > 0 ? `its values differ under ${keys.join(', ')}` : undefined;
}

async function valuesFor(
  { values_files, release_values, set_values }: Given,
  base: Fields,
  context: ModuleContext,
): Promise<Fields> {
  const files = await Promise.all(values_files.map((file) => readDocuments(file, context)));
  let values = [...files.flat(), toJson(release_values ?? null)].map(fieldsOf).reduce(merged, base);
  for (const { value, value_type } of set_values)
    values = await withSetting(values, value, value_type, (file) => readText(context.host, file));
  return values;
}

async function readText(host: Host, file: string): Promise<string> {
  const bytes = await host.read(file);
  if (!bytes) throw new SlipwayError(`The host has no file ${file}`, { mend: 'Copy it there first.' });
  return bytes.toString();
}
