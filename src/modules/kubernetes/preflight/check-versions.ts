import { isAtLeast, parseVersion, type Version } from '../version.ts';
import type { Problem } from './problem.ts';

export type Versions = Readonly<Record<'kubernetes' | 'containerd' | 'runc' | 'cni_plugins' | 'crictl', string>>;

interface Rule {
  applies(versions: Record<keyof Versions, Version>): boolean;
  readonly message: string;
  readonly mend: string;
}

const RULES: readonly Rule[] = [
  {
    applies: ({ kubernetes }) => !isAtLeast(kubernetes, 1, 20),
    message: 'Kubernetes before 1.20 is not supported',
    mend: 'Raise kubernetes_version.',
  },
  {
    applies: ({ containerd }) => !isAtLeast(containerd, 1, 6),
    message: 'containerd before 1.6 is not supported',
    mend: 'Raise containerd_version.',
  },
  {
    applies: ({ kubernetes, containerd }) => !isAtLeast(kubernetes, 1, 23) && isAtLeast(containerd, 2),
    message: 'Kubernetes before 1.23 speaks only CRI v1alpha2, which containerd 2 dropped',
    mend: 'Set containerd_version to a 1.7 release.',
  },
  {
    applies: ({ kubernetes, containerd }) => isAtLeast(kubernetes, 1, 38) && !isAtLeast(containerd, 2),
    message: 'Kubernetes from 1.38 needs containerd 2',
    mend: 'Raise containerd_version.',
  },
  {
    applies: ({ containerd, runc }) => isAtLeast(containerd, 2) && !isAtLeast(runc, 1, 1),
    message: 'containerd 2 needs runc 1.1 or later',
    mend: 'Raise runc_version.',
  },
  {
    applies: ({ cni_plugins }) => !isAtLeast(cni_plugins, 1),
    message: "CNI plugins before 1.0 cannot read the pod network's config",
    mend: 'Raise cni_plugins_version.',
  },
];

export function checkVersions(written: Versions): Problem[] {
  const parsed = Object.entries(written).map(([name, text]) => ({ name, text, version: parseVersion(text) }));
  const malformed = parsed
    .filter(({ version }) => !version)
    .map(({ name, text }) => ({
      message: `${name}_version is '${text}', which is not a whole version`,
      mend: `Give all three numbers, as in '${/^v?\d+\.\d+$/.test(text) ? `${text}.0` : '1.2.3'}'.`,
    }));
  const versions = Object.fromEntries(parsed.map(({ name, version }) => [name, version])) as Record<
    keyof Versions,
    Version
  >;
  const faults = malformed.length > 0 ? malformed : RULES.filter((rule) => rule.applies(versions));
  return faults.map(({ message, mend }) => ({ check: 'versions', message, mend }));
}
