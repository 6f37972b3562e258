import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../base/paths.ts';

export interface Step {
  readonly title: string;
  /** Its script, then the files that the script reads, in lab/steps. */
  readonly files: readonly [string, ...string[]];
  /** The layer that it runs on. */
  readonly on?: StepName;
  /** Whether its result is its changes to that layer, rather than the files that it leaves in /mnt/out. */
  readonly isLayer?: boolean;
  /** The steps whose results it reads. */
  readonly reads?: readonly StepName[];
  /** A step that has only to end first. */
  readonly after?: StepName;
}

export type StepName =
  | 'debian'
  | 'go'
  | 'kubernetes'
  | 'crictl'
  | 'programs'
  | 'keys'
  | 'releases'
  | 'registry'
  | 'apt'
  | 'kubernetes-apt'
  | 'node'
  | 'python'
  | 'packages'
  | 'python-packages'
  | 'containerd2'
  | 'sudo-rs'
  | 'runtime-apt'
  | 'conda'
  | 'crictl-v1'
  | 'current';

export const STEPS: Record<StepName, Step> = {
  debian: { title: 'Debian 12 root', files: ['debian.sh'] },
  go: { title: 'Go and the Kubernetes source', files: ['go.sh'], on: 'debian', isLayer: true },
  kubernetes: { title: 'Kubernetes 1.20.2 (takes minutes)', files: ['kubernetes.sh'], on: 'go' },
  // Kubernetes leaves all of crictl's libraries in Go's cache.
  crictl: { title: 'crictl', files: ['crictl.sh', 'crictl.go'], on: 'go', after: 'kubernetes' },
  programs: { title: 'containerd, runc, etcd and image tools', files: ['programs.sh'], on: 'debian', isLayer: true },
  keys: { title: 'Keys and certificates', files: ['keys.sh'], on: 'debian' },
  releases: {
    title: 'Release files',
    files: ['releases.sh'],
    on: 'programs',
    reads: ['programs', 'kubernetes', 'crictl'],
  },
  registry: { title: 'Registry and images', files: ['registry.sh'], on: 'programs', reads: ['programs', 'kubernetes'] },
  apt: { title: 'apt repository', files: ['apt.sh', 'apt.txt', 'sign.sh'], on: 'programs', reads: ['keys'] },
  'kubernetes-apt': {
    title: 'Kubernetes apt repository',
    files: ['kubernetes-apt.sh', 'sign.sh', 'kubelet.service', '10-kubeadm.conf'],
    on: 'programs',
    reads: ['programs', 'keys', 'kubernetes', 'crictl'],
  },
  node: { title: 'Node image', files: ['node.sh'], on: 'debian', isLayer: true, reads: ['keys'] },
  python: { title: 'Python for nodes', files: ['python.sh'], on: 'node', isLayer: true },
  packages: { title: 'System packages for nodes', files: ['packages.sh'], on: 'node', isLayer: true },
  // Two layers side by side would each hide the other's dpkg database.
  'python-packages': {
    title: 'System packages for nodes with Python',
    files: ['packages.sh'],
    on: 'python',
    isLayer: true,
  },
  containerd2: { title: "Debian sid's containerd 2", files: ['containerd2.sh'], on: 'debian' },
  'sudo-rs': { title: "Debian sid's sudo-rs", files: ['sudo-rs.sh'], on: 'debian' },
  'runtime-apt': {
    title: "Debian's containerd packages",
    files: ['runtime-apt.sh', 'sign.sh'],
    on: 'programs',
    reads: ['keys'],
  },
  conda: { title: 'Kubernetes 1.33 and 1.34 from conda-forge', files: ['conda.sh'] },
  'crictl-v1': { title: 'crictl for containerd 2', files: ['crictl-v1.sh', 'crictl.sh', 'crictl.go'], on: 'go' },
  current: {
    title: 'Current releases and images',
    files: ['current.sh', 'coredns-start.sh', 'releases.sh', 'registry.sh'],
    on: 'programs',
    reads: ['programs', 'conda', 'crictl-v1', 'kubernetes', 'registry'],
  },
};

/** What every lab needs. */
export const LAB_STEPS: readonly StepName[] = ['node', 'releases', 'registry', 'apt', 'kubernetes-apt'];

export function isStepName(name: string): name is StepName {
  return Object.hasOwn(STEPS, name);
}

/** A layer and those under it, the topmost first. */
export function stackOf(layer: StepName | undefined): StepName[] {
  return layer ? [layer, ...stackOf(STEPS[layer].on)] : [];
}

/** Changes when a step's result would. The layer that a step only takes its tools from does not count. */
export function keyOf(name: StepName, folder = packagePath('lab', 'steps')): string {
  const { files, on, isLayer, reads = [] } = STEPS[name];
  const hash = createHash('sha256');
  for (const file of files) hash.update(readFileSync(join(folder, file)));
  for (const input of isLayer && on ? [on, ...reads] : reads) hash.update(keyOf(input, folder));
  return hash.digest('hex');
}
