import { InputError } from '../../base/errors.ts';
import { sh, splitWords } from '../../base/shell-words.ts';
import { ensureDirectory, ensureFile } from '../../host/ensure.ts';
import type { Host } from '../../host/host.ts';
import { assume, type Probe } from '../../host/probe.ts';
import { bytesSource } from '../../host/source.ts';
import { defineModule } from '../module.ts';
import { sbin } from '../sbin.ts';
import { choice, text } from '../types.ts';

const LOAD_DIRECTORY = '/etc/modules-load.d';
const OPTIONS_DIRECTORY = '/etc/modprobe.d';

/** Signs of modules that are built into a kernel whose module tree is missing, as it is in a container. */
const EVIDENCE = new Map([
  ['overlay', 'grep -qw overlay /proc/filesystems'],
  ['br_netfilter', '[ -d /proc/sys/net/bridge ]'],
  ['nf_conntrack', '[ -e /proc/sys/net/netfilter/nf_conntrack_max ]'],
  ['ip_vs', '[ -e /proc/net/ip_vs ]'],
  ['ip_tables', '[ -e /proc/net/ip_tables_names ]'],
]);

/** To the kernel, `-` and `_` in a module's name are the same. */
const canonical = (name: string) => name.replaceAll('-', '_');
const spellings = (name: string) => name.replace(/[-_]/g, '[-_]');

export function isLoaded(name: string): Probe<boolean> {
  const id = canonical(name);
  const tests = [
    sh`[ -d ${`/sys/module/${id}`} ]`,
    EVIDENCE.get(id),
    sh`grep -qsE ${`^${id} |/${spellings(id)}\\.ko`} /proc/modules "/lib/modules/$(uname -r)/modules.builtin"`,
  ];
  return { script: tests.filter(Boolean).join(' || '), parse: ({ code }) => code === 0, onBare: () => false };
}

export const modprobe = defineModule({
  name: 'modprobe',
  collection: 'community.general',
  summary: 'Loads or unloads a kernel module. One that is built in counts as loaded.',
  parameters: () => ({
    name: text().describe('The module.'),
    state: choice('present', 'absent').default('present').describe('Whether it is loaded now.'),
    params: text().default('').describe('Its options, as in `numdummies=2`.'),
    persistent: choice('disabled', 'present', 'absent')
      .default('disabled')
      .describe('Whether it is loaded at boot; `disabled` leaves that as it is.'),
  }),

  async run({ name, state, params, persistent }, { host }) {
    if (!/^\w[\w-]*$/.test(name)) throw new InputError(`'${name}' is not the name of a kernel module`);
    const load = state === 'present';
    if ((await host.look(isLoaded(name))) !== load) {
      await host.perform({
        kind: 'system',
        summary: `${load ? 'load' : 'unload'} the kernel module ${name}`,
        script: sbin('modprobe', ...(load ? [name, ...splitWords(params)] : ['-r', name])),
        leaves: [assume(isLoaded(name), () => load)],
      });
    }
    if (persistent !== 'disabled') await persist(host, name, params, persistent === 'present');
    return { name, state, params };
  },
});

async function persist(host: Host, name: string, params: string, isWanted: boolean): Promise<void> {
  const loading = new RegExp(`^[ \\t]*${spellings(name)}[ \\t]*(?:#.*)?$`, 'gm');
  const options = new RegExp(`^[ \\t]*options[ \\t]+${spellings(name)}[ \\t].*$`, 'gm');
  const [loadFiles, optionFiles] = await Promise.all([readAll(host, LOAD_DIRECTORY), readAll(host, OPTIONS_DIRECTORY)]);
  if (!isWanted) {
    await commentOut(host, loadFiles, loading);
    return commentOut(host, optionFiles, options);
  }
  if (linesIn(loadFiles, loading).length === 0) await append(host, LOAD_DIRECTORY, name, [name]);
  const wanted = params.split(/\s+/).filter(Boolean);
  const current = linesIn(optionFiles, options).flatMap((line) => line.trim().split(/\s+/).slice(2));
  if (wanted.length === 0 || wanted.toSorted().join() === current.toSorted().join()) return;
  await commentOut(host, optionFiles, options);
  await append(
    host,
    OPTIONS_DIRECTORY,
    name,
    wanted.map((option) => `options ${name} ${option}`),
  );
}

type Files = readonly { path: string; content: string }[];

async function readAll(host: Host, directory: string): Promise<Files> {
  const paths = (await host.list(directory)).filter((path) => path.endsWith('.conf'));
  return Promise.all(paths.map(async (path) => ({ path, content: String((await host.read(path)) ?? '') })));
}

const linesIn = (files: Files, pattern: RegExp) => files.flatMap(({ content }) => content.match(pattern) ?? []);

async function commentOut(host: Host, files: Files, pattern: RegExp): Promise<void> {
  for (const { path, content } of files) {
    if (content.match(pattern)) await ensureFile(host, path, bytesSource(content.replace(pattern, '#$&')));
  }
}

async function append(host: Host, directory: string, name: string, lines: string[]): Promise<void> {
  const path = `${directory}/${name}.conf`;
  const [current] = await Promise.all([host.read(path), ensureDirectory(host, directory)]);
  const kept = current?.toString().trimEnd();
  await ensureFile(host, path, bytesSource(`${[...(kept ? [kept] : []), ...lines].join('\n')}\n`));
}
