import { InputError } from '../../../base/errors.ts';
import { sh } from '../../../base/shell-words.ts';
import type { Host } from '../../../host/host.ts';
import { assume } from '../../../host/probe.ts';
import { defineModule } from '../../module.ts';
import { choice } from '../../types.ts';
import { insertWords, matchWords, type Rule, ruleParameters } from './rule.ts';
import { type Firewall, firewall, numbering, ufwScript, wouldChange } from './state.ts';

/** One call of ufw, and what it makes of the firewall. */
interface Step {
  readonly words: readonly string[];
  update(before: Firewall): Firewall;
}

const TARGETS = { allow: 'ACCEPT', deny: 'DROP', reject: 'REJECT' };
const CHAINS = { incoming: 'INPUT', outgoing: 'OUTPUT', routed: 'FORWARD' };
const AFTER_RESET = { DEFAULT_INPUT_POLICY: 'DROP', DEFAULT_OUTPUT_POLICY: 'ACCEPT', DEFAULT_FORWARD_POLICY: 'DROP' };

export const ufw = defineModule({
  name: 'ufw',
  collection: 'community.general',
  summary: 'Switches ufw on or off, and sets its policies, rules and logging.',
  aliases: {
    policy: 'default',
    from: 'from_ip',
    src: 'from_ip',
    to: 'to_ip',
    dest: 'to_ip',
    port: 'to_port',
    protocol: 'proto',
    app: 'name',
    if: 'interface',
    if_in: 'interface_in',
    if_out: 'interface_out',
  },
  parameters: () => ({
    state: choice('enabled', 'disabled', 'reloaded', 'reset').optional().describe('What to do to the firewall.'),
    default: choice('allow', 'deny', 'reject').optional().describe('The policy for traffic that no rule matches.'),
    logging: choice('on', 'off', 'low', 'medium', 'high', 'full').optional().describe('How much it logs.'),
    ...ruleParameters(),
  }),

  async run({ state, default: policy, logging, ...rule }, { host }) {
    if (!(state || policy || logging || rule.rule))
      throw new InputError('The ufw module needs one of: state, default, rule, logging');
    const commands: string[] = [];
    let now = await host.look(firewall);
    const take = async (step: Step | undefined) => {
      if (!step) return;
      const command = sh`ufw ${step.words}`;
      const leaves = [assume(firewall, step.update)];
      await host.perform({ kind: 'system', summary: `run ${command}`, script: ufwScript(step.words), leaves });
      commands.push(command);
      now = await host.look(firewall);
    };
    await take(state && stateStep(state, now));
    await take(policy && policyStep(policy, rule.direction, now));
    await take(rule.rule && (await ruleStep(host, rule.rule, rule, now)));
    await take(logging && loggingStep(logging, now));
    return { commands, msg: now.status };
  },
});

function stateStep(
  state: 'enabled' | 'disabled' | 'reloaded' | 'reset',
  { isActive, settings }: Firewall,
): Step | undefined {
  if (state === 'reloaded') return { words: ['reload'], update: (before) => before };
  if (state === 'reset') {
    const update = (before: Firewall) => ({
      ...setting({ ...AFTER_RESET, ENABLED: 'no' })(before),
      isActive: false,
      isEmptied: true,
      foreseen: new Map(),
    });
    return { words: ['--force', 'reset'], update };
  }
  const isWanted = state === 'enabled';
  const atBoot = isWanted ? 'yes' : 'no';
  if (isActive === isWanted && settings.ENABLED === atBoot) return undefined;
  return {
    words: isWanted ? ['--force', 'enable'] : ['disable'],
    update: (before) => ({ ...setting({ ENABLED: atBoot })(before), isActive: isWanted }),
  };
}

function policyStep(
  policy: keyof typeof TARGETS,
  direction: Rule['direction'],
  { settings }: Firewall,
): Step | undefined {
  const traffic = direction === 'out' ? 'outgoing' : direction === 'in' ? 'incoming' : (direction ?? 'incoming');
  const name = `DEFAULT_${CHAINS[traffic]}_POLICY`;
  if (settings[name] === TARGETS[policy]) return undefined;
  return { words: ['default', policy, traffic], update: setting({ [name]: TARGETS[policy] }) };
}

function loggingStep(level: string, { settings: { LOGLEVEL } }: Firewall): Step | undefined {
  if (level === 'on' ? LOGLEVEL !== 'off' : LOGLEVEL === level) return undefined;
  return { words: ['logging', level], update: setting({ LOGLEVEL: level === 'on' ? 'low' : level }) };
}

async function ruleStep(host: Host, verdict: string, rule: Rule, now: Firewall): Promise<Step | undefined> {
  const { insert, insert_relative_to, comment = '' } = rule;
  const route = rule.route ? ['route'] : [];
  const match = matchWords(verdict, rule);
  const isInserted = insert !== undefined && !rule.delete && !now.isEmptied;
  const words = [
    ...route,
    ...(rule.delete ? ['delete'] : []),
    ...(isInserted ? insertWords(insert, insert_relative_to, await host.look(numbering)) : []),
    ...match,
    ...(comment ? ['comment', comment] : []),
  ];
  const key = sh`${route} ${match}`;
  const wanted = !rule.delete && comment;
  const known = now.foreseen.get(key) ?? (now.isEmptied ? false : undefined);
  if (known === undefined ? !(await host.look(wouldChange(words))) : known === wanted) return undefined;
  return { words, update: (before) => ({ ...before, foreseen: new Map(before.foreseen).set(key, wanted) }) };
}

function setting(changed: Firewall['settings']): Step['update'] {
  return (before) => ({ ...before, settings: { ...before.settings, ...changed } });
}
