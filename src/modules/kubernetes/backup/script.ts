import { sh } from '../../../base/shell-words.ts';
import type { Probe } from '../../../host/probe.ts';
import { WITH_ETCDCTL } from '../etcd/etcdctl.ts';
import { ADMIN_KUBECONFIG, API_SERVER_MANIFEST, KUBELET_CONFIG, MANIFESTS, ROUTE_TABLE } from '../paths.ts';
import {
  CHECKSUMS,
  ENCRYPTION_CONFIG,
  FORMAT_NAME,
  FORMAT_VERSION,
  MANIFEST,
  PKI,
  POD_ROUTES,
  SNAPSHOT,
} from './format.ts';

// The shell that makes an archive on a control plane, for the playbook and for the timer. It goes by what runs there.

const ETCD_MANIFEST = `${MANIFESTS}/etcd.yaml`;

/** `find_member health` takes a member that has a quorum, and `find_member status` any that answers. `member` then asks it. */
const FIND_MEMBER = `${WITH_ETCDCTL}
flag() { sed -n "s/^ *- --$1=//p" "\${2:-${API_SERVER_MANIFEST}}" | tail -n 1; }
member() {
  if [ -e ${ETCD_MANIFEST} ]; then etcdctl "$@"; return; fi
  command etcdctl --endpoints="$url" --cacert="$(flag etcd-cafile)" \\
    --cert="$(flag etcd-certfile)" --key="$(flag etcd-keyfile)" "$@"
}
find_member() {
  [ -e ${API_SERVER_MANIFEST} ] || { echo 'no control plane is set up here' >&2; return 1; }
  for url in $(flag etcd-servers | tr , ' '); do said=$(member endpoint "$1" 2>&1) && return; done
  printf '%s\\n' "$said" | tail -n 1 >&2; return 1
}`;

export type MemberTest = 'health' | 'status';

/** Why no member passes the test, if none does. */
export function memberFault(test: MemberTest): Probe<string | undefined> {
  return {
    script: `${FIND_MEMBER}\nfind_member ${test}`,
    slow: true,
    parse: ({ code, stderr }) => (code === 0 ? undefined : stderr.trim()),
  };
}

/**
 * Writes the archive `$folder/$name`. A stacked member can save only into its data folder, so the work is done there.
 * Its place is always the same, so that each run clears away what one that was killed has left.
 */
export function archiveScript(test: MemberTest): string {
  return `${FIND_MEMBER}
umask 077
exec 9>/run/slipway-backup.lock && flock 9 && find_member ${test} || exit
work=/var/lib/slipway-backup partial=$folder/.slipway-backup.partial
[ ! -e ${ETCD_MANIFEST} ] || work=$(flag data-dir ${ETCD_MANIFEST})/slipway-backup
trap 'rm -rf -- "$work" "$partial"' EXIT; trap 'exit 1' HUP INT PIPE TERM
rm -rf -- "$work" "$partial" && mkdir -p -- "$work" "$folder" && cd "$work" || exit
member snapshot save "$work/${SNAPSHOT}" >&2 || exit

set -e
cp -RL -- "$(dirname "$(flag client-ca-file)")" ${PKI}
encryption=$(flag encryption-provider-config)
[ -z "$encryption" ] || cp -L -- "$encryption" ${ENCRYPTION_CONFIG}
[ ! -e ${ROUTE_TABLE} ] || cp ${ROUTE_TABLE} ${POD_ROUTES}
cat >${MANIFEST} <<END
${FORMAT_NAME}=${FORMAT_VERSION}
created=$(date -u +%Y-%m-%dT%H:%M:%SZ)
kubernetes_version=$(sed -n 's/^ *image: .*:v//p' ${API_SERVER_MANIFEST})
endpoint=$(sed -n 's|^ *server: https://||p' ${ADMIN_KUBECONFIG})
pod_subnet=$(flag cluster-cidr ${MANIFESTS}/kube-controller-manager.yaml)
service_subnet=$(flag service-cluster-ip-range)
cluster_domain=$(sed -n 's/^clusterDomain: //p' ${KUBELET_CONFIG})
END
sums=$(find -- * -name '.*' -prune -o -type f -exec sha256sum -- {} +)
printf '%s\\n' "$sums" >${CHECKSUMS}
{ echo ${MANIFEST}; echo ${CHECKSUMS}; cut -c 67- ${CHECKSUMS} | grep -vx ${MANIFEST}; } |
  tar --create --use-compress-program='gzip -1' --file="$partial" --files-from=-
tar --compare --gzip --file="$partial" >&2
sync -- "$partial"
mv -fT -- "$partial" "$folder/$name"`;
}

/** Older archives go only once a new one is whole. */
export function timerScript(folder: string, keep: number): string {
  return `#!/bin/sh
# Written by Slipway. Backs up etcd and the cluster's keys; \`slipway run restore\` takes the archive.
${sh`folder=${folder}`} name=backup-$(date -u +%Y%m%dT%H%M%SZ).tar.gz
${archiveScript('health')}
echo "Wrote $folder/$name"
cd "$folder"
ls -r | grep -Ex 'backup-[0-9]{8}T[0-9]{6}Z\\.tar\\.gz' | grep -vx "$name" | tail -n +${keep} | xargs -r rm -f --
`;
}
