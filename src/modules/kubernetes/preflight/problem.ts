export const CHECKS = [
  'architecture',
  'cgroup',
  'clock',
  'containerd',
  'cpus',
  'endpoint',
  'etcd',
  'health',
  'identity',
  'inventory',
  'leader',
  'memory',
  'network',
  'origin',
  'reach',
  'segment',
  'settings',
  'skew',
  'subnets',
  'systemd',
  'variables',
  'upgrade',
  'versions',
] as const;

/** What is wrong, and how to mend it. */
export interface Unmet {
  readonly message: string;
  readonly mend: string;
}

export interface Problem extends Unmet {
  /** The name by which it can be ignored. */
  readonly check: (typeof CHECKS)[number];
  readonly hosts?: readonly string[];
}

/** One entry for each problem, however many hosts have it. */
export function describeProblems(problems: readonly Problem[]): string {
  const hostsByText = new Map<string, string[]>();
  for (const { check, hosts = [], message, mend } of problems) {
    const text = `${message} [${check}]\n  ${mend}`;
    hostsByText.set(text, (hostsByText.get(text) ?? []).concat(hosts));
  }
  const entries = [...hostsByText].map(
    ([text, hosts]) => `- ${hosts.length > 0 ? `${hosts.join(', ')}: ` : ''}${text}`,
  );
  return [`Preflight found ${entries.length === 1 ? 'a problem' : `${entries.length} problems`}:`, ...entries].join(
    '\n',
  );
}
