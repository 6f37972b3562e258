import { InputError } from '../../../base/errors.ts';
import type { ParametersOf } from '../../module.ts';
import { choice, flag, integer, text } from '../../types.ts';
import type { Numbering } from './state.ts';

export const ruleParameters = () => ({
  rule: choice('allow', 'deny', 'limit', 'reject').optional().describe('Add a rule with this verdict.'),
  delete: flag().default(false).describe('Delete the rule instead.'),
  direction: choice('in', 'incoming', 'out', 'outgoing', 'routed')
    .optional()
    .describe('The traffic that the rule or the default policy is for.'),
  route: flag().default(false).describe('The rule is for forwarded packets.'),
  interface: text().optional().describe('The interface, with `direction`.'),
  interface_in: text().optional().describe('The interface that a packet arrives on.'),
  interface_out: text().optional().describe('The interface that it leaves by.'),
  from_ip: text().default('any').describe('The address or network that it comes from.'),
  from_port: text().optional().describe('The port that it comes from.'),
  to_ip: text().default('any').describe('The address or network that it goes to.'),
  to_port: text().optional().describe('The port that it goes to, or a range as `FIRST:LAST`.'),
  proto: choice('any', 'tcp', 'udp', 'ipv6', 'esp', 'ah', 'gre', 'igmp', 'vrrp').optional().describe('The protocol.'),
  name: text().optional().describe('An application profile, in place of ports.'),
  log: flag().default(false).describe('Log the connections that match.'),
  comment: text().optional().describe('A note kept with the rule.'),
  insert: integer().optional().describe('The number that a new rule gets.'),
  insert_relative_to: choice('zero', 'first-ipv4', 'last-ipv4', 'first-ipv6', 'last-ipv6')
    .default('zero')
    .describe('The rule from which `insert` counts.'),
});

export type Rule = ParametersOf<typeof ruleParameters>;

const DIRECTIONS = { in: 'in', incoming: 'in', out: 'out', outgoing: 'out' };

/** The words that tell one rule from another, from its verdict on. */
export function matchWords(verdict: string, rule: Rule): string[] {
  const { direction } = rule;
  if (direction === 'routed')
    throw new InputError("A rule cannot have the direction 'routed'", { mend: 'Set `route: true`.' });
  if (rule.interface && !direction) throw new InputError("The parameter 'interface' of ufw needs 'direction'");
  if (rule.interface_in && rule.interface_out && !rule.route)
    throw new InputError('Only a rule with `route: true` can have both interface_in and interface_out');
  const given = (value: string | undefined, ...before: string[]) => (value ? [...before, value] : []);
  return [
    verdict,
    ...given(direction && DIRECTIONS[direction]),
    ...given(rule.interface, 'on'),
    ...given(rule.interface_in, 'in', 'on'),
    ...given(rule.interface_out, 'out', 'on'),
    ...(rule.log ? ['log'] : []),
    ...given(rule.from_ip, 'from'),
    ...given(rule.from_port, 'port'),
    ...given(rule.to_ip, 'to'),
    ...given(rule.to_port, 'port'),
    ...given(rule.proto, 'proto'),
    ...given(rule.name, 'app'),
  ];
}

/** ufw refuses a number past its last rule; such a rule is appended. */
export function insertWords(offset: number, from: Rule['insert_relative_to'], { last, lastIpv4 }: Numbering): string[] {
  const starts = {
    zero: 0,
    'first-ipv4': 1,
    'last-ipv4': lastIpv4 || 1,
    'first-ipv6': lastIpv4 + 1,
    'last-ipv6': last > lastIpv4 ? last : last + 1,
  };
  const number = starts[from] + offset;
  return number > last ? [] : ['insert', String(number)];
}
