import { sh } from '../../../base/shell-words.ts';
import type { Host } from '../../../host/host.ts';
import { replacement } from '../../../host/text-diff.ts';
import { WITH_TOOLS } from '../kubectl.ts';
import { clusterRules, restoreInput } from './iptables.ts';
import { act, counted, linesOf } from './lines.ts';

type Warn = (message: string) => void;

/** kube-proxy brings its own iptables, and may have chosen another back end than the host's. */
const LIST_IPTABLES = `for family in iptables ip6tables; do found=
    for tool in $family-nft $family-legacy; do command -v $tool-save >/dev/null && found=1 && echo $tool; done
    [ $found ] || { command -v $family-save >/dev/null && echo $family; }
  done`;

const OUR_NFT_TABLE = /^table (ip6?|inet|arp) (kube-proxy|flannel-ipv[46]|calico(?:-arp)?)$/;

export async function resetFirewall(host: Host, warn: Warn): Promise<void> {
  for (const tool of await linesOf(host, LIST_IPTABLES)) {
    const saved = await linesOf(host, `${tool}-save`);
    if (saved.some((line) => /^# Table .* is incompatible/.test(line))) {
      warn(`${tool} cannot read all its tables. The cluster's rules in those stay until a reboot.`);
    }
    for (const removal of clusterRules(saved)) {
      const { table, rules, chains } = removal;
      await host.perform({
        kind: 'system',
        summary: `remove ${counted(chains.length, 'chain')} and ${counted(rules.length, 'other rule')} from ${tool}'s table ${table}`,
        script: `${WITH_TOOLS}\n${tool}-restore --wait --noflush`,
        stdin: Buffer.from(restoreInput(removal)),
        diff: replacement([...chains.map((chain) => `:${chain}`), ...rules, ''].join('\n'), ''),
      });
    }
  }
  const [tables, sets] = await Promise.all([linesOf(host, 'nft list tables'), linesOf(host, 'ipset list -name')]);
  for (const table of tables.filter((line) => OUR_NFT_TABLE.test(line))) {
    await act(host, `delete the nftables ${table}`, `nft delete ${table}`);
  }
  const ours = sets.filter((name) => /^(?:KUBE-|cali[46]0)/.test(name));
  if (ours.length > 0) {
    await act(
      host,
      `destroy the ipsets ${ours.join(', ')}`,
      sh`for set in ${ours}; do ipset destroy "$set" || exit; done`,
    );
  }
}

const NODE_PORTS = { first: 30000, last: 32767 };

/** The virtual services of kube-proxy, as ipvsadm names them: those on its link's addresses, and on node ports. */
export function clusterServices(table: readonly string[], addresses: readonly string[]): string[][] {
  return table.flatMap((line) => {
    const [, protocol, hex, portHex = ''] = /^(TCP|UDP|SCTP) +([0-9A-F]{8}):([0-9A-F]{4}) /.exec(line) ?? [];
    if (!protocol || !hex) return [];
    const [address, port] = [Buffer.from(hex, 'hex').join('.'), Number.parseInt(portHex, 16)];
    const isOurs = addresses.includes(address) || (port >= NODE_PORTS.first && port <= NODE_PORTS.last);
    return isOurs ? [[`--${protocol.toLowerCase()}-service`, `${address}:${port}`]] : [];
  });
}

export async function resetIpvs(host: Host, addresses: readonly string[], warn: Warn): Promise<void> {
  const [table, [tool]] = await Promise.all([
    linesOf(host, 'cat /proc/net/ip_vs'),
    linesOf(host, 'command -v ipvsadm'),
  ]);
  const services = clusterServices(table, addresses);
  if (services.length === 0) return;
  if (!tool) return warn("Without ipvsadm, kube-proxy's virtual services stay until a reboot.");
  const script = services.map((service) => sh`ipvsadm --delete-service ${service}`).join(' &&\n');
  await act(host, `delete ${counted(services.length, 'IPVS service')}`, script);
}
