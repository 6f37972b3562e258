import { after, before, inKubeadm, inPlacing, inUnpack, inUpload, type Snare } from './faults-trap.ts';

/**
 * `kill` sends the controller SIGKILL. `cut` takes the node's link down until the run has given up. `strand` drops the
 * run's connections for good without a word to the node, as a NAT may, so that what they started lives on. `restart`
 * pulls the node's plug and boots it.
 */
export type Fault = 'kill' | 'cut' | 'strand' | 'restart';

export interface Point {
  readonly name: string;
  /** What the run is to do: build a cluster from bare nodes, add a bare worker to one, or change one. */
  readonly job: 'build' | 'grow' | 'change';
  readonly on: 'control plane' | 'worker';
  readonly snare: Snare;
  /** A script that succeeds on the node only while the run is at this point. */
  readonly proof: string;
  readonly fault: Fault;
  /** A script for the node, before the run. */
  readonly prepare?: string;
  /** The variables that the run brings in. */
  readonly variables?: object;
  /** The unit whose restart is owed at this point. */
  readonly owes?: string;
}

export interface Dice {
  between(least: number, most: number): number;
  shuffled<Item>(items: readonly Item[]): Item[];
}

const ETC = '/etc/kubernetes';
const KUBEADM_IS_STOPPED = 'pgrep --runstates T --exact kubeadm';
const ownNode = (field: string) =>
  `kubectl --kubeconfig ${ETC}/kubelet.conf get node "$(hostname)" --output 'jsonpath=${field}'`;
const IS_READY = `${ownNode('{.status.conditions[?(@.type=="Ready")].status}')} | grep -x True`;
const asAdmin = `kubectl --kubeconfig ${ETC}/admin.conf`;
const staged = (folder: string, tests: string) => `find ${folder} -path '*/.slipway-*' -type f ${tests} | grep .`;
const LACKS_POD_SUBNET = `subnet=$(${ownNode('{.spec.podCIDR}')}); [ -z "$subnet" ]`;
const all = (...lines: string[]) => lines.join('\n');

/** The dice choose the fault where a point allows several, and how far an upload, an unpack or the certificates get. */
export function pointsOf(dice: Dice): Point[] {
  // Any three points in a row have all three, so every seed tries each on uploads and unpacks, on init and on join.
  const usual = dice.shuffled<Fault>(['kill', 'cut', 'restart']);
  const points = [...building(dice), ...growing(dice), ...changing()];
  return points.map((point, index) => ({ fault: usual[index % usual.length], ...point }));
}

type Draft = Omit<Point, 'fault'> & { fault?: Fault };

function building(dice: Dice): Draft[] {
  const [certificate] = dice.shuffled(['apiserver', 'front-proxy-ca', 'etcd/ca', 'etcd/peer']);
  const init = (name: string, line: string, ...proof: string[]) => ({
    name,
    snare: inKubeadm('init', line),
    proof: all(KUBEADM_IS_STOPPED, ...proof),
  });
  const points: Omit<Draft, 'job' | 'on'>[] = [
    init('init-certificates', `Generating "${certificate}"`, `[ -e ${ETC}/pki/ca.crt ]`, `[ ! -e ${ETC}/admin.conf ]`),
    init(
      'init-waiting',
      '[wait-control-plane]',
      `[ -e ${ETC}/manifests/etcd.yaml ]`,
      `if ${asAdmin} --request-timeout=2s -n kube-system get configmap kubeadm-config; then false; fi`,
    ),
    init(
      'init-late',
      '[mark-control-plane]',
      `${asAdmin} -n kube-system get configmap kubeadm-config`,
      `${asAdmin} -n kube-system get daemonset kube-proxy 2>&1 | grep NotFound`,
    ),
    {
      // The moment between two writes is too short to hit, so the files are put back to how they then are.
      ...init('init-half-written', 'Writing "admin.conf"', `[ ! -e ${ETC}/pki/sa.pub ]`, `[ ! -s ${ETC}/admin.conf ]`),
      snare: undoing(
        inKubeadm('init', 'Writing "admin.conf"'),
        `rm ${ETC}/pki/sa.pub ${ETC}/pki/etcd/peer.crt; : >${ETC}/admin.conf`,
      ),
      fault: 'restart',
    },
    {
      ...init('init-lives-on', '[kubelet-start] Starting', `[ -e ${ETC}/kubelet.conf ]`),
      fault: 'strand',
    },
    {
      name: 'init-ended',
      snare: after('kubeadm', 'init *'),
      proof: all(`${asAdmin} -n kube-system get daemonset kube-proxy`, `[ -e ${ETC}/.slipway-unfinished ]`),
    },
    {
      name: 'first-token',
      snare: after('kubeadm', 'token create *'),
      proof: all(`[ ! -e ${ETC}/.slipway-unfinished ]`, LACKS_POD_SUBNET),
    },
  ];
  return points.map((point) => ({ job: 'build', on: 'control plane', ...point }));
}

const undoing = (snare: Snare, script: string) => ({
  ...snare,
  script: snare.script.replace('hold;', `${script}; hold;`),
});

function growing(dice: Dice): Draft[] {
  const upload = (name: string, folder: string, bytes = dice.between(100_000, 4_000_000)) => ({
    name,
    snare: inUpload(folder, bytes),
    proof: staged(folder, `-size ${bytes}c`),
  });
  const unpack = (name: string, folder: string) => ({
    name,
    snare: inUnpack(folder, dice.between(50, 1000)),
    proof: all('pgrep --exact tar', staged(folder, "-path '*/tree/*'")),
  });
  const join = (name: string, line: string, ...proof: string[]) => ({
    name,
    snare: inKubeadm('join', line),
    proof: all(KUBEADM_IS_STOPPED, ...proof),
  });
  const points: (Omit<Draft, 'job' | 'on'> & Partial<Draft>)[] = [
    upload('upload-tools', '/usr/local/bin'),
    upload('upload-runc', '/usr/local/sbin'),
    upload('upload-plugins', '/opt/cni/bin'),
    unpack('unpack-plugins', '/opt/cni/bin'),
    unpack('unpack-containerd', '/usr/local'),
    {
      name: 'place-plugins',
      snare: inPlacing('/opt/cni/bin'),
      proof: all('[ "$(ls /opt/cni/bin | wc -l)" = 1 ]', staged('/opt/cni/bin', "-path '*/tree/*'")),
    },
    {
      name: 'packages',
      prepare: all(
        'dpkg --purge socat',
        `echo 'DPkg::Path "/usr/local/sbin:/usr/sbin:/usr/bin";' >/etc/apt/apt.conf.d/99path`,
      ),
      snare: before('dpkg-deb', '--fsys-tarfile *socat*'),
      proof: all('pgrep --exact dpkg', 'ls /var/lib/dpkg/updates | grep "^[0-9]"'),
      fault: 'restart',
    },
    {
      name: 'start-containerd',
      snare: before('systemctl', 'start -- containerd.service'),
      proof: all('[ -x /usr/local/bin/containerd ]', '[ ! -e /run/containerd/containerd.sock ]'),
    },
    join('join-early', '[preflight] Running', `[ ! -e ${ETC}/kubelet.conf ]`),
    join('join-bootstrap', '[kubelet-start] Starting', `[ -e ${ETC}/bootstrap-kubelet.conf ]`),
    join(
      'join-late',
      'TLS Bootstrap',
      `for _ in $(seq 120); do ${IS_READY} && break; sleep 1; done`,
      IS_READY,
      `[ -e ${ETC}/bootstrap-kubelet.conf ]`,
    ),
    {
      name: 'join-ended',
      snare: after('kubeadm', 'join *'),
      proof: all(ownNode('{.metadata.name}'), `[ -e ${ETC}/.slipway-unfinished ]`),
    },
    {
      name: 'pod-subnet',
      snare: before('kubectl', 'patch node/*podCIDR*'),
      proof: all(`[ ! -e ${ETC}/.slipway-unfinished ]`, LACKS_POD_SUBNET),
      fault: 'kill',
    },
    {
      name: 'later-token',
      on: 'control plane',
      snare: after('kubeadm', 'token create *'),
      proof: `/usr/local/bin/kubeadm token list | grep Joins`,
      fault: 'restart',
    },
    {
      name: 'owed-routes',
      on: 'control plane',
      snare: before('systemctl', '*restart -- slipway-routes.service'),
      proof: '[ "$(ip route show proto 83 | wc -l)" = $(($(grep -vc "^#" /etc/slipway/pod-routes) - 2)) ]',
      fault: 'kill',
      owes: 'slipway-routes',
    },
  ];
  return points.map((point) => ({ job: 'grow', on: 'worker', ...point }));
}

/** Only a kill leaves a restart owed: after a cut it still happens, and a boot starts everything anew. */
function changing(): Draft[] {
  const owing = (unit: string) =>
    ({
      job: 'change',
      on: 'worker',
      fault: 'kill',
      owes: unit,
      snare: before('systemctl', `*restart *${unit}*`),
    }) as const;
  const config = '/var/lib/kubelet/config.yaml';
  return [
    {
      ...owing('containerd'),
      name: 'owed-containerd',
      variables: { containerd_log_level: 'warn' },
      proof: 'grep warn /etc/containerd/config.toml',
    },
    {
      ...owing('kubelet'),
      name: 'owed-kubelet',
      variables: { kubelet_extra_args: { 'max-pods': '77' } },
      proof: 'grep max-pods=77 /var/lib/kubelet/kubeadm-flags.env',
    },
    {
      ...owing('kubelet'),
      name: 'owed-cgroup-driver',
      prepare: `sed -i 's/^cgroupDriver:.*/cgroupDriver: cgroupfs/' ${config}`,
      proof: `grep -x 'cgroupDriver: systemd' ${config}`,
    },
  ];
}
