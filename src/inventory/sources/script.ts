import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import pLimit from 'p-limit';
import { at, InputError, messageOf } from '../../base/errors.ts';
import { type Data, type DataDict, isDataDict } from '../../template/data.ts';
import { loads } from '../../template/python/json.ts';
import type { Graph, Host } from '../graph.ts';
import { mappingOf } from './tree.ts';
import { trustAll } from './trust-all.ts';

const CALLS_AT_ONCE = 8;

/** Runs an executable inventory with `--list`, and with `--host` for each host unless the list has `_meta.hostvars`. */
export async function readScript(file: string, cwd: string, graph: Graph): Promise<void> {
  const listing = await ask(file, ['--list'], cwd);
  const hosts = at({ file }, () => readGroups(listing, file, graph));
  const known = at({ file }, () => mappingOf(listing.get('_meta'), '_meta').get('hostvars'));
  const limit = pLimit(CALLS_AT_ONCE);
  const describe = async (host: Host) => {
    const variables = isDataDict(known) ? known.get(host.name) : await limit(ask, file, ['--host', host.name], cwd);
    at({ file }, () => graph.setHostVariables(host, mappingOf(variables, `The variables of host '${host.name}'`)));
  };
  await Promise.all([...hosts].map(describe)).finally(limit.clearQueue);
}

function readGroups(listing: DataDict, file: string, graph: Graph): Set<Host> {
  const hosts = new Set<Host>();
  for (const [key, data] of listing) {
    if (key === '_meta') continue;
    const group = graph.group(String(key));
    const body = bodyOf(group.name, data);
    for (const name of namesOf(body.get('hosts'), `The hosts of group '${key}'`)) {
      const host = graph.host(name, file);
      graph.join(host, group);
      hosts.add(host);
    }
    graph.setGroupVariables(group, mappingOf(body.get('vars'), `The vars of group '${key}'`));
    for (const child of namesOf(body.get('children'), `The children of group '${key}'`)) {
      graph.addChild(group, graph.group(child));
    }
  }
  return hosts;
}

/** Two short forms: a list is the group's hosts, and a dict of variables is a group with one host of the same name. */
function bodyOf(name: string, data: Data): DataDict {
  if (!isDataDict(data)) return new Map([['hosts', data]]);
  if (data.size === 0 || ['hosts', 'vars', 'children'].some((key) => data.has(key))) return data;
  return new Map<string, Data>().set('hosts', [name]).set('vars', data);
}

function namesOf(data: Data | undefined, what: string): string[] {
  const names = data ?? [];
  if (Array.isArray(names) && names.every((name) => typeof name === 'string')) return names;
  throw new InputError(`${what} must be a list of names`);
}

async function ask(file: string, args: string[], cwd: string): Promise<DataDict> {
  const output = (await run(file, args, cwd)).trim() || (args[0] === '--host' ? '{}' : '');
  try {
    return mappingOf(trustAll(loads(output), { file }), 'The output');
  } catch (cause) {
    throw new InputError(`Run with ${args.join(' ')}, this inventory printed no JSON object. ${messageOf(cause)}`, {
      origin: { file },
      mend: 'Have it print JSON alone, and any messages to stderr.',
      cause,
    });
  }
}

async function run(file: string, args: string[], cwd: string): Promise<string> {
  try {
    const running = promisify(execFile)(file, args, { cwd, maxBuffer: Number.POSITIVE_INFINITY });
    running.child.stdin?.end();
    return (await running).stdout;
  } catch (cause) {
    throw new InputError(`This executable inventory failed. ${messageOf(cause).trim()}`, {
      origin: { file },
      mend: "Check its #! line, and run it by hand to see why. If it is not a program, run 'chmod -x' on it.",
      cause,
    });
  }
}
