import { defineModule } from '../../../module.ts';
import { flag, text } from '../../../types.ts';
import { ensureKeyFile } from '../../key-file.ts';
import { openArchive } from '../archive.ts';
import { ENCRYPTION_CONFIG, PKI } from '../format.ts';

/** kubeadm issues these anew, for the names and addresses that the node has now. */
const LEAF =
  /^pki\/(apiserver(-kubelet-client|-etcd-client)?|front-proxy-client|etcd\/(server|peer|healthcheck-client))\.(crt|key)$/;

export const restoreKeys = defineModule({
  name: 'restore_keys',
  collection: 'slipway',
  summary: "Gives a control plane a backup's certificate authorities, service account keys and encryption config.",
  parameters: () => ({
    file: text().describe('The archive.'),
    encryption_config: text().describe('Where the API server is to find its encryption config; empty for none.'),
    etcd_is_external: flag().describe("If so, etcd's authority is left to its own hosts."),
  }),

  async run({ file, encryption_config, etcd_is_external }, { host }) {
    const { files } = await openArchive(file);
    const takesEtcdAuthority = !etcd_is_external && files.has(`${PKI}/etcd/ca.key`);
    const placeOf = (member: string) => {
      if (member === ENCRYPTION_CONFIG) return encryption_config;
      if (!member.startsWith(`${PKI}/`) || LEAF.test(member)) return undefined;
      return member.startsWith(`${PKI}/etcd/ca.`) && !takesEtcdAuthority ? undefined : `/etc/kubernetes/${member}`;
    };
    for (const [member, bytes] of files) {
      const path = placeOf(member);
      if (path) await ensureKeyFile(host, path, bytes);
    }
    return {};
  },
});
