import { InputError } from '../../../base/errors.ts';
import { defineModule } from '../../module.ts';
import { choice, flag, text } from '../../types.ts';
import { ruleParameters, ruleWords } from './rule.ts';
import { Table } from './table.ts';

const PROGRAMS = { ipv4: ['iptables'], ipv6: ['ip6tables'], both: ['iptables', 'ip6tables'] };

export const iptables = defineModule({
  name: 'iptables',
  summary: "Sets a rule, chain or policy in the kernel's running packet filter. It saves nothing for the next boot.",
  parameters: () => ({
    table: choice('filter', 'nat', 'mangle', 'raw', 'security').default('filter').describe('The table.'),
    chain: text().optional().describe('The chain; only `flush` can do without.'),
    state: choice('present', 'absent').default('present').describe('Whether the rule is there.'),
    action: choice('append', 'insert').default('append').describe('Where a new rule goes.'),
    rule_num: text().optional().describe('The place to insert at, counted from 1.'),
    ip_version: choice('ipv4', 'ipv6', 'both').default('ipv4').describe('The IP version.'),
    policy: choice('ACCEPT', 'DROP', 'QUEUE', 'RETURN').optional().describe("Set the chain's policy, and no rule."),
    flush: flag().default(false).describe('Remove all rules of the chain, or of the table.'),
    chain_management: flag().default(false).describe('Make the chain; with `absent` and no rule, remove it.'),
    wait: text().optional().describe('Seconds to wait for the xtables lock; no limit if left out.'),
    ...ruleParameters(),
  }),

  async run({ table: name, chain, state, ip_version, policy, flush, chain_management, ...given }, { host }) {
    if (flush && policy) throw new InputError('The iptables module takes flush or policy, not both');
    const isWanted = state === 'present';
    const place = given.action === 'insert' ? given.rule_num || '1' : undefined;
    for (const program of PROGRAMS[ip_version]) {
      const table = new Table(host, program, name, given.wait);
      const rule = ruleWords(given, program === 'ip6tables');
      if (flush) await table.flush(chain);
      else if (!chain) throw new InputError("The iptables module needs the parameter 'chain'");
      else if (policy) await table.ensurePolicy(chain, policy);
      else {
        if (chain_management && (isWanted || rule.length === 0)) await table.ensureChain(chain, isWanted);
        if (rule.length > 0) await table.ensureRule(chain, rule, isWanted, place);
      }
    }
    const rule = ruleWords(given, ip_version === 'ipv6').join(' ');
    return { table: name, chain: chain ?? null, state, ip_version, flush, chain_management, rule };
  },
});
