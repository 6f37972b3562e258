import { posix } from 'node:path';
import type { Host } from '../../../host/host.ts';
import { BRIDGE_CONFIG, POD_NETWORK_RECORD } from '../paths.ts';

export interface NetworkSurvey {
  /** The pod network that it was prepared for. */
  readonly podNetwork?: string;
  readonly podSubnet?: string;
  /** Where that is `none`, the CNI configs that have come since. */
  readonly cniConfigs?: readonly string[];
}

/** The bridge's config is its own record. */
export async function surveyNetwork(host: Host): Promise<NetworkSurvey> {
  const [record, bridge] = await Promise.all([host.read(POD_NETWORK_RECORD), host.read(BRIDGE_CONFIG)]);
  const [, podNetwork, podSubnet] = /^(\w+) (\S+)$/m.exec(record?.toString() ?? '') ?? [];
  if (!podNetwork)
    return bridge ? { podNetwork: 'bridge', podSubnet: /"subnet": *"([^"]+)"/.exec(bridge.toString())?.[1] } : {};
  const files = podNetwork === 'none' ? await host.list(posix.dirname(BRIDGE_CONFIG)) : [];
  const cniConfigs = files.map((file) => posix.basename(file)).filter((name) => /\.(conf|conflist|json)$/.test(name));
  return { podNetwork, podSubnet, cniConfigs };
}
