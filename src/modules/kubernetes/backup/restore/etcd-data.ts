import { sh } from '../../../../base/shell-words.ts';
import { ensureAbsent, ensureDirectory } from '../../../../host/ensure.ts';
import { defineModule } from '../../../module.ts';
import { text } from '../../../types.ts';
import { WITH_TOOLS } from '../../kubectl.ts';
import { openArchive } from '../archive.ts';

const STAGE = '/var/lib/slipway-restore';
const STAGED_SNAPSHOT = `${STAGE}/snapshot.db`;
const STAGED_DATA = `${STAGE}/data`;

/** Far above any revision that a client saw after the snapshot, so that none goes on from what it has cached. */
const REVISION_BUMP = 1_000_000_000;

const ON_HOST = 'tool() { "$@"; }';

/** kubeadm's own image, so the data suits the etcd that will read it. The image has no shell. */
const IN_IMAGE = `cat >${STAGE}/kubeadm.yaml
  images=$(kubeadm config images list --config ${STAGE}/kubeadm.yaml)
  image=$(printf '%s\\n' "$images" | grep '/etcd:')
  crictl inspecti "$image" >/dev/null 2>&1 || crictl pull "$image"
  tool() {
    read -r id </proc/sys/kernel/random/uuid
    ctr --namespace k8s.io run --rm --net-host --mount type=bind,src=${STAGE},dst=${STAGE},options=rbind:rw \\
      "$image" "slipway-restore-$id" "$@" </dev/null
  }`;

export const restoreEtcdData = defineModule({
  name: 'restore_etcd_data',
  collection: 'slipway',
  summary: "Makes the data of a one-member etcd from a backup's snapshot, in a folder apart from any that is in use.",
  parameters: () => ({
    file: text().describe('The archive.'),
    name: text().describe("The member's name."),
    address: text().describe("The member's address."),
    kubeadm_config: text().optional().describe("For a stacked member: it names the image that has etcd's tools."),
  }),

  async run({ file, name, address, kubeadm_config }, { host }) {
    const { snapshot } = await openArchive(file);
    await ensureAbsent(host, STAGE);
    await ensureDirectory(host, STAGE, { mode: 0o700 });
    await host.apply({ kind: 'write', path: STAGED_SNAPSHOT, source: snapshot, mode: 0o600 });

    const peer = `https://${address}:2380`;
    const flags = [`--name=${name}`, `--initial-cluster=${name}=${peer}`, `--initial-advertise-peer-urls=${peer}`];
    // etcdutl came with 3.5 and the bump with later patches of 3.4 and 3.5; from 3.6 etcdctl cannot restore.
    const script = `${WITH_TOOLS}; set -e
      trap '[ $? = 0 ] || rm -rf ${STAGE}' EXIT
      ${kubeadm_config ? IN_IMAGE : ON_HOST}
      program=etcdutl
      help=$(tool etcdutl snapshot restore --help 2>&1) || { program=etcdctl; help=$(tool etcdctl snapshot restore --help); }
      case $help in (*--bump-revision*) bump='--bump-revision=${REVISION_BUMP} --mark-compacted' ;; (*) bump= ;; esac
      tool $program snapshot restore ${STAGED_SNAPSHOT} --data-dir=${STAGED_DATA} ${sh`${flags}`} $bump`;
    await host.perform({
      kind: 'system',
      summary: `make etcd's data from the snapshot, in ${STAGED_DATA}`,
      script,
      stdin: kubeadm_config ? Buffer.from(kubeadm_config) : undefined,
    });
    return {};
  },
});

export const restoreEtcdMember = defineModule({
  name: 'restore_etcd_member',
  collection: 'slipway',
  summary: "Moves what `restore_etcd_data` made into etcd's data folder, which has no member's data.",
  parameters: () => ({ data_dir: text().describe("etcd's data folder.") }),

  async run({ data_dir }, { host }) {
    const member = `${data_dir}/member`;
    await host.perform({
      kind: 'system',
      summary: `move the restored data to ${member}`,
      script: sh`set -e; install -d -m 700 ${data_dir}; mv -T ${STAGED_DATA}/member ${member}
        chown -R --reference=${data_dir} ${member}; restorecon -R ${member} 2>/dev/null || :`,
      unsettles: [member],
    });
    await ensureAbsent(host, STAGE);
    return {};
  },
});
