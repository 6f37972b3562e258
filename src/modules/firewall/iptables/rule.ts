import { InputError } from '../../../base/errors.ts';
import type { ParametersOf } from '../../module.ts';
import { choice, list, options, text } from '../../types.ts';

const word = (description: string) => text().optional().describe(description);
const words = (description: string) => list(text()).default([]).describe(description);

export const ruleParameters = () => ({
  protocol: word('The protocol, as in `tcp`. Here and in other matches, a leading `!` means all but this.'),
  source: word('The address or network that a packet comes from.'),
  destination: word('The address or network that it goes to.'),
  src_range: word('A range of source addresses, as `FIRST-LAST`.'),
  dst_range: word('A range of destination addresses.'),
  source_port: word('The port that it comes from, or a range as `FIRST:LAST`.'),
  destination_port: word('The port or range that it goes to.'),
  destination_ports: words('Several such ports or ranges.'),
  in_interface: word('The interface that it arrives on.'),
  out_interface: word('The interface that it leaves by.'),
  match: words('Match extensions to load.'),
  ctstate: words('States of the connection, as in `ESTABLISHED`.'),
  syn: choice('ignore', 'match', 'negate').default('ignore').describe('Match packets that open a connection.'),
  tcp_flags: options({ flags: list(text()), flags_set: list(text()) })
    .optional()
    .describe('The TCP `flags` to look at, and in `flags_set` those that must be set.'),
  icmp_type: word('The type of ICMP message.'),
  match_set: word('An ipset to match.'),
  match_set_flags: word('What to look up in the ipset, as in `src,dst`.'),
  uid_owner: word('The user whose process sends it.'),
  gid_owner: word('The group whose process sends it.'),
  limit: word('The highest average rate of matches, as in `2/second`.'),
  limit_burst: word('How many matches may come at once.'),
  jump: word('The target, as in `ACCEPT`, or a chain.'),
  goto: word('A chain to go on in, without coming back.'),
  gateway: word('Where `TEE` sends its copy.'),
  to_source: word('The new source, for `SNAT`.'),
  to_destination: word('The new destination, for `DNAT`.'),
  to_ports: word('The new port or range, as for `REDIRECT`.'),
  reject_with: word('The answer that `REJECT` gives; it implies that target.'),
  log_prefix: word('What starts each line of `LOG`.'),
  log_level: word('The syslog level of those lines.'),
  set_dscp_mark: word('A DSCP value to set; it implies the target `DSCP`.'),
  set_dscp_mark_class: word('A DSCP class to set, likewise.'),
  set_counters: word('What the counters of packets and bytes start at.'),
  comment: word('A note kept with the rule.'),
});

type Rule = ParametersOf<typeof ruleParameters>;

/** iptables tells rules apart by the order of their matches, so this order finds the rules that Ansible has made. */
export function ruleWords(rule: Rule, isIpv6: boolean): string[] {
  const jump = targetOf(rule);
  const load = (name: string, isNeeded: unknown) => (isNeeded && !rule.match.includes(name) ? ['-m', name] : []);
  const usesState = rule.match.includes('state') && !rule.match.includes('conntrack');
  if (!rule.match_set !== !rule.match_set_flags) throw new InputError('match_set and match_set_flags go together');
  return [
    ...option('-p', rule.protocol),
    ...option('-s', rule.source),
    ...option('-d', rule.destination),
    ...rule.match.flatMap((name) => option('-m', name)),
    ...(rule.tcp_flags ? ['--tcp-flags', rule.tcp_flags.flags.join(), rule.tcp_flags.flags_set.join()] : []),
    ...option('-j', jump),
    ...option('--gateway', rule.gateway),
    ...literal('--log-prefix', rule.log_prefix),
    ...option('--log-level', rule.log_level),
    ...option('--to-destination', rule.to_destination),
    ...load('multiport', rule.destination_ports.length),
    ...option('--dports', rule.destination_ports.join()),
    ...option('--to-source', rule.to_source),
    ...option('-g', rule.goto),
    ...option('-i', rule.in_interface),
    ...option('-o', rule.out_interface),
    ...(rule.set_counters ? ['-c', ...rule.set_counters.split(/[\s,]+/)] : []),
    ...option('--source-port', rule.source_port),
    ...option('--destination-port', rule.destination_port),
    ...option('--to-ports', rule.to_ports),
    ...option('--set-dscp', rule.set_dscp_mark),
    ...option('--set-dscp-class', rule.set_dscp_mark_class),
    ...{ ignore: [], match: ['--syn'], negate: ['!', '--syn'] }[rule.syn],
    ...load('conntrack', rule.ctstate.length && !usesState),
    ...option(usesState ? '--state' : '--ctstate', rule.ctstate.join()),
    ...load('iprange', rule.src_range || rule.dst_range),
    ...option('--src-range', rule.src_range),
    ...option('--dst-range', rule.dst_range),
    ...load('set', rule.match_set),
    ...option('--match-set', rule.match_set),
    ...(rule.match_set_flags ? [rule.match_set_flags] : []),
    ...load('limit', rule.limit || rule.limit_burst),
    ...option('--limit', rule.limit),
    ...option('--limit-burst', rule.limit_burst),
    ...load('owner', rule.uid_owner),
    ...option('--uid-owner', rule.uid_owner),
    ...load('owner', rule.gid_owner),
    ...option('--gid-owner', rule.gid_owner),
    ...(rule.reject_with && !jump ? ['-j', 'REJECT'] : []),
    ...option('--reject-with', rule.reject_with),
    ...option(isIpv6 ? '--icmpv6-type' : '--icmp-type', rule.icmp_type),
    ...load('comment', rule.comment),
    ...literal('--comment', rule.comment),
  ];
}

function targetOf({ jump, log_prefix, log_level, set_dscp_mark, set_dscp_mark_class }: Rule): string | undefined {
  if (jump) return jump;
  if (log_prefix || log_level) return 'LOG';
  return set_dscp_mark || set_dscp_mark_class ? 'DSCP' : undefined;
}

const literal = (name: string, value: string | undefined) => (value ? [name, value] : []);

function option(name: string, value: string | undefined): string[] {
  return value?.startsWith('!') ? ['!', name, value.slice(1).trim()] : literal(name, value);
}
