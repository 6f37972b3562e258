/** What to take out of one table. */
export interface Removal {
  readonly table: string;
  /** Those in chains that stay, as iptables-save writes them. */
  readonly rules: readonly string[];
  readonly chains: readonly string[];
}

/** The CNI networks of the bridge, of flannel and of Calico. */
export const POD_NETWORKS = ['pods', 'cbr0', 'k8s-pod-network'];

const OUR_CHAIN = /^(?:KUBE-|FLANNEL-|cali-)/;
const OUR_COMMENT = /^(?:slipway|cali:.*|flanneld .*)$/;

interface Rule {
  readonly line: string;
  readonly chain: string;
  readonly target: string;
  readonly comments: readonly string[];
  /** The CNI network that a plugin made it for. */
  readonly network?: string;
}

function parseRule(line: string): Rule {
  const comments = [...line.matchAll(/--comment (?:"((?:[^"\\]|\\.)*)"|(\S+))/g)].map(
    ([, long, word]) => long ?? word ?? '',
  );
  const words = line.replace(/"(?:[^"\\]|\\.)*"/g, '""');
  return {
    line,
    chain: words.split(' ')[1] ?? '',
    target: / -[jg] (\S+)/.exec(words)?.[1] ?? '',
    comments,
    network: /name: \\"(.*?)\\" id: /.exec(comments.join())?.[1],
  };
}

function parseTables(saved: readonly string[]) {
  const tables: { table: string; chains: string[]; rules: Rule[] }[] = [];
  for (const line of saved) {
    if (line.startsWith('*')) tables.push({ table: line.slice(1), chains: [], rules: [] });
    if (line.startsWith(':')) tables.at(-1)?.chains.push(line.slice(1, line.indexOf(' ')));
    if (line.startsWith('-A ')) tables.at(-1)?.rules.push(parseRule(line));
  }
  return tables;
}

/** The cluster's part of what iptables-save printed. */
export function clusterRules(saved: readonly string[]): Removal[] {
  const tables = parseTables(saved);
  const isOurNetwork = ({ network = '' }: Rule) => POD_NETWORKS.includes(network);
  // Podman and nerdctl use the same plugins, and so the same shared chains.
  const isCniShared = tables.some(({ rules }) => rules.some((rule) => rule.network && !isOurNetwork(rule)));

  return tables.flatMap(({ table, ...found }) => {
    const ofOurPods = new Set(found.rules.filter(isOurNetwork).map(({ target }) => target));
    // Only the firewall plugin makes these two, and no pod network of ours has it.
    const isOurCni = (chain: string) =>
      ofOurPods.has(chain) || !(isCniShared || /^CNI-(?:FORWARD|ADMIN|ISOLATION)/.test(chain));
    const chains = new Set(
      found.chains.filter((chain) => OUR_CHAIN.test(chain) || (chain.startsWith('CNI-') && isOurCni(chain))),
    );
    const rules = found.rules
      .filter(({ chain }) => !chains.has(chain))
      .filter(({ target, comments }) => chains.has(target) || comments.some((comment) => OUR_COMMENT.test(comment)))
      .map(({ line }) => line);
    return chains.size + rules.length > 0 ? [{ table, rules, chains: [...chains] }] : [];
  });
}

/** For `iptables-restore --noflush`, which changes a table in one step and leaves the rest of it alone. */
export function restoreInput({ table, rules, chains }: Removal): string {
  const lines = [
    `*${table}`,
    ...chains.map((chain) => `:${chain} - [0:0]`),
    ...rules.map((rule) => rule.replace('-A', '-D')),
    ...chains.map((chain) => `-X ${chain}`),
    'COMMIT',
  ];
  return `${lines.join('\n')}\n`;
}
