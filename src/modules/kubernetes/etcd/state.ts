import { parse } from 'yaml';
import { SlipwayError } from '../../../base/errors.ts';
import type { Host } from '../../../host/host.ts';
import { type Fields, fieldsOf } from '../settings/settings.ts';

export const ETCD_PROGRAM = '/usr/local/bin/etcd';
export const ETCD_DATA = '/var/lib/etcd';
export const ETCD_CONFIG = '/etc/etcd/etcd.yml';
/** The config, with the list of members. It is there from before a member's first start until it has joined. */
export const FIRST_START = '/etc/etcd/first-start.yml';

/** What a host has of etcd. */
export interface State {
  readonly hasData: boolean;
  readonly config?: Fields;
  readonly firstStart?: Fields;
}

/** The log is what makes a member: a start that fails may leave an empty database. */
export async function hasData(host: Host): Promise<boolean> {
  return (await host.stat(`${ETCD_DATA}/member/wal`)) !== undefined;
}

export async function stateOf(host: Host): Promise<State> {
  const [data, config, firstStart] = await Promise.all([
    hasData(host),
    readConfig(host, ETCD_CONFIG),
    readConfig(host, FIRST_START),
  ]);
  return { hasData: data, config, firstStart };
}

async function readConfig(host: Host, path: string): Promise<Fields | undefined> {
  const text = await host.read(path);
  try {
    return text && fieldsOf(parse(text.toString()));
  } catch {
    throw new SlipwayError(`${path} is not YAML`, { mend: 'Mend it, or put back what Slipway wrote.' });
  }
}

export const peerUrlOf = (config: Fields) => String(config['initial-advertise-peer-urls']);
