import { isDeepStrictEqual } from 'node:util';
import { CommandError } from '../../../host/errors.ts';
import { controlUnit } from '../../../host/systemd.ts';
import { etcdIsHealthy } from './etcdctl.ts';
import { changedFiles, type EtcdHost, enable, waitOn, writeConfig } from './service.ts';
import { ETCD_CONFIG } from './state.ts';

/** Restarts a running member if its config, program or unit has changed, and only while all members are healthy. */
export async function refresh(member: EtcdHost): Promise<void> {
  const { host, config, wanted } = member;
  await enable(member);
  const isEdited = !isDeepStrictEqual(config, wanted);
  const causes = new Set([...(await changedFiles(member)), ...(isEdited ? [ETCD_CONFIG] : [])]);
  if (causes.size === 0) return;

  await waitOn(member, etcdIsHealthy);
  await writeConfig(host, ETCD_CONFIG, wanted);
  try {
    await controlUnit(host, 'restart', 'etcd', `${[...causes].join(', ')} changed`);
    await waitOn(member, etcdIsHealthy, true);
  } catch (error) {
    if (!(error instanceof CommandError) || !config || !isEdited) throw error;
    await writeConfig(host, ETCD_CONFIG, config);
    await controlUnit(host, 'restart', 'etcd', 'its config is put back');
    throw new CommandError(`etcd on ${member.name} is not healthy with the new settings`, error.output, undefined, {
      mend: `Its ${ETCD_CONFIG} is put back, and the members after it are untouched. Mend etcd_config and run again.`,
    });
  }
}
