import { ensureAbsent } from '../../../host/ensure.ts';
import { etcdIsHealthy } from './etcdctl.ts';
import { type EtcdHost, start, waitOn, writeConfig } from './service.ts';
import { FIRST_START, peerUrlOf } from './state.ts';

/** Starts a new cluster. Every founder has the list before any starts, so that a run which dies can be taken up. */
export async function found(founders: readonly EtcdHost[]): Promise<void> {
  const peers = founders.map(({ wanted }) => `${wanted.name}=${peerUrlOf(wanted)}`).sort();
  const initial = { 'initial-cluster-state': 'new', 'initial-cluster': peers.join() };
  await Promise.all(founders.map(({ host, wanted }) => writeConfig(host, FIRST_START, { ...wanted, ...initial })));
  await Promise.all(founders.map((founder) => start(founder, initial)));
  await finishFounding(founders);
}

/** Those whose founding was cut short. A list that no member with data shares is left from an earlier attempt. */
export function foundersAmong(all: readonly EtcdHost[]): EtcdHost[] {
  const listOf = ({ firstStart }: EtcdHost) => firstStart?.['initial-cluster'];
  const founders = all.filter(({ firstStart }) => firstStart?.['initial-cluster-state'] === 'new');
  return founders.filter((one) => founders.some((other) => other.hasData && listOf(other) === listOf(one)));
}

export async function finishFounding(founders: readonly EtcdHost[]): Promise<void> {
  for (const founder of founders) await waitOn(founder, etcdIsHealthy, true);
  await Promise.all(founders.map(({ host }) => ensureAbsent(host, FIRST_START)));
}
