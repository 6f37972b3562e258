import { InputError } from '../../../base/errors.ts';
import type { Host } from '../../../host/host.ts';
import { compileRegex } from '../../../template/python/regex.ts';
import { attributeFields } from '../../files/attributes.ts';
import { refuseTogether } from '../../files/edit/lines.ts';
import { defineModule, ModuleError, type ParametersOf, type Result } from '../../module.ts';
import { NotYet, poll } from '../../poll.ts';
import { choice, integer, list, number, path, text } from '../../types.ts';
import { connect } from './connect.ts';
import { addressesOf, isWildcard, socketsAt, TCP_STATES } from './sockets.ts';

const waitForParameters = () => ({
  host: text()
    .refine((name) => /^[\w:][\w.:%-]*$/.test(name), 'must be a name or an address')
    .default('127.0.0.1')
    .describe('The name or address that `port` is at, as the host sees it.'),
  port: integer()
    .refine((port) => port > 0 && port < 65536, 'must be from 1 to 65535')
    .optional()
    .describe('The TCP port to wait for.'),
  path: path().optional().describe('The path to wait for.'),
  search_regex: text().optional().describe('What the file must hold, or the server must say.'),
  state: choice('started', 'present', 'stopped', 'absent', 'drained')
    .default('started')
    .describe('Wait until it is there, until it is gone, or until the port has no connections.'),
  timeout: number().default(300).describe('How many seconds to wait at most. With no port or path, the whole wait.'),
  delay: number().default(0).describe('How many seconds to wait before the first check.'),
  sleep: number().optional().describe('How many seconds to wait between checks. Left out, it is one at most.'),
  connect_timeout: integer().default(5).describe('How many seconds one try to connect may take.'),
  active_connection_states: list(choice(...TCP_STATES))
    .default(TCP_STATES.slice(0, 6))
    .describe('The states in which a connection counts for `drained`.'),
  exclude_hosts: list(text()).default([]).describe('Peers whose connections do not count for `drained`.'),
  msg: text().optional().describe('What to say if time runs out.'),
});

type Parameters = ParametersOf<typeof waitForParameters>;
type Check = () => Promise<Result | NotYet>;

const MOST_READ_SECONDS = 8;

export const waitFor = defineModule({
  name: 'wait_for',
  summary: 'Waits for a port, for a file, or for some time.',
  onlyReads: true,
  parameters: waitForParameters,

  async run(parameters, context) {
    const { port, path, search_regex, state, timeout, delay, sleep, msg } = parameters;
    refuseTogether(parameters, 'port', 'path');
    const check = checkFor(context.host, parameters);
    const started = Date.now();
    const elapsed = () => Math.floor((Date.now() - started) / 1000);
    const idle = check ? delay : delay + timeout;
    if (idle > 0) await context.wait(idle * 1000);
    const wait = (usual: number) => context.wait(sleep ? sleep * 1000 : usual);
    const found = check ? await poll(timeout - delay, { ...context, wait }, check) : {};
    if (found instanceof NotYet)
      throw new ModuleError(msg ?? `Timeout when waiting for ${found.waitingFor}`, { result: { elapsed: elapsed() } });
    const given = { state, port: port ?? null, path: path ?? null, search_regex: search_regex ?? null };
    return { ...given, match_groups: [], match_groupdict: {}, ...found, elapsed: elapsed() };
  },
});

function checkFor(host: Host, parameters: Parameters): Check | undefined {
  const { port, path, state } = parameters;
  if (state === 'drained') {
    if (!port) throw new InputError('Only a port can be drained', { mend: 'Give `port`.' });
    return () => checkDrained(host, port, parameters);
  }
  if (path && state === 'stopped') throw new InputError('Only a port can be stopped', { mend: 'Use `state: absent`.' });
  if (path) return () => checkPath(host, path, parameters);
  return port ? portCheck(host, port, parameters) : undefined;
}

async function checkPath(host: Host, path: string, { state, search_regex }: Parameters): Promise<Result | NotYet> {
  const isThere = (await host.stat(path, { follow: true })) !== undefined;
  const match = isThere && (search_regex ? matchIn(String((await host.read(path)) ?? ''), search_regex) : {});
  const subject = search_regex && isThere ? `search string ${search_regex} in ${path}` : undefined;
  if (state === 'absent') return match ? new NotYet(`${subject ?? path} to be absent.`) : {};
  return match ? { ...match, ...(await attributeFields(host, path)) } : new NotYet(subject ?? `file ${path}`);
}

function portCheck(host: Host, port: number, parameters: Parameters): Check {
  const { host: address, state, search_regex, connect_timeout } = parameters;
  const place = `${address}:${port}`;
  const wantsClosed = state === 'stopped' || state === 'absent';
  const pattern = wantsClosed ? undefined : search_regex;
  let readSeconds = pattern ? 1 : 0;
  return async () => {
    const said = await connect(host, { address, port, connectSeconds: Math.max(connect_timeout, 1), readSeconds });
    if (wantsClosed) return said === undefined ? {} : new NotYet(`${place} to stop.`);
    if (!pattern) return said === undefined ? new NotYet(place) : {};
    // A server that is slow to speak gets longer each time.
    readSeconds = Math.min(readSeconds * 2, MOST_READ_SECONDS);
    return (said !== undefined && matchIn(said, pattern)) || new NotYet(`search string ${pattern} in ${place}`);
  };
}

function matchIn(text: string, pattern: string): Result | undefined {
  const match = compileRegex(pattern, { multiline: true }).exec(text);
  if (!match) return undefined;
  const named = Object.entries(match.groups ?? {}).map(([name, group]) => [name, group ?? null]);
  return { match_groups: match.slice(1), match_groupdict: Object.fromEntries(named) };
}

async function checkDrained(host: Host, port: number, parameters: Parameters): Promise<Result | NotYet> {
  const [sockets, own, ...excluded] = await Promise.all([
    host.look(socketsAt(port)),
    addressesOf(host, parameters.host),
    ...parameters.exclude_hosts.map((name) => addressesOf(host, name)),
  ]);
  const isBusy = sockets.some(
    ({ address, peer, state }) =>
      parameters.active_connection_states.includes(state) &&
      own.some((each) => each === address || isWildcard(each)) &&
      !excluded.flat().includes(peer),
  );
  return isBusy ? new NotYet(`${parameters.host}:${port} to drain`) : {};
}
