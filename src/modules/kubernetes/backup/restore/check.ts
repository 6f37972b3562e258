import { defineModule, ModuleError } from '../../../module.ts';
import { list, text } from '../../../types.ts';
import { Subnet } from '../../subnet.ts';
import { openArchive } from '../archive.ts';
import { ENCRYPTION_CONFIG } from '../format.ts';
import { routesOf } from './as-restored.ts';

const minorOf = (version: string) => /\d+\.\d+/.exec(version)?.[0];
const rangeOf = (written: string) => Subnet.parse(written)?.toString() ?? written;

export const restoreCheck = defineModule({
  name: 'restore_check',
  collection: 'slipway',
  summary: "Fails unless a backup can work with the inventory's settings.",
  onlyReads: true,
  parameters: () => ({
    file: text().describe('The archive.'),
    kubernetes_version: text().describe("The inventory's."),
    pod_subnet: text().describe("The inventory's."),
    service_subnet: text().describe("The inventory's."),
    cluster_domain: text().describe("The inventory's."),
    endpoint: text().describe('Where the API is to be.'),
    addresses: list(text()).describe('Those of the control planes.'),
    encryption_config: text().describe('Where the API server is to find its encryption config; empty for none.'),
  }),

  async run(wanted, { warn }) {
    const archive = await openArchive(wanted.file);
    const { manifest, files } = archive;
    const differs = (name: keyof typeof manifest & keyof typeof wanted, essence: (value: string) => unknown) =>
      essence(manifest[name]) === essence(wanted[name])
        ? []
        : [`${name} is ${wanted[name]}, and the backup's is ${manifest[name]}. Set it to that.`];
    const faults = [
      ...differs('kubernetes_version', minorOf),
      ...differs('pod_subnet', rangeOf),
      ...differs('service_subnet', rangeOf),
      ...differs('cluster_domain', String),
    ];
    const [address = ''] = wanted.endpoint.split(':');
    const [owner] = [...routesOf(archive)].find(([, route]) => route.address === address) ?? [];
    if (owner && !wanted.addresses.includes(address))
      faults.push(
        `control_plane_endpoint is ${wanted.endpoint}, where ${owner} was and no control plane is. Change it, or take it out.`,
      );
    if (files.has(ENCRYPTION_CONFIG) && !wanted.encryption_config)
      faults.push("Its data is encrypted. Give the API server's encryption-provider-config in kubeadm_cluster_config.");
    if (faults.length > 0) {
      const lines = faults.map((fault) => `- ${fault}`);
      throw new ModuleError(['The backup does not fit this inventory:', ...lines].join('\n'), {
        mend: 'No host was changed.',
      });
    }
    if (manifest.endpoint !== wanted.endpoint)
      warn(`The API moves from ${manifest.endpoint} to ${wanted.endpoint}. The nodes follow; other kubeconfigs do not`);
    return { ...manifest, is_encrypted: files.has(ENCRYPTION_CONFIG) };
  },
});
