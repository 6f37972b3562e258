import { InputError, SlipwayError } from '../../../base/errors.ts';
import { succeeded } from '../../../host/errors.ts';
import { defineModule, type ParametersOf } from '../../module.ts';
import { choice, flag, integer, list, options, text } from '../../types.ts';
import { answerIn, type Configuration, ensureSetting, isRunning, type Setting, yesOrNo } from './configuration.ts';

const parameters = () => ({
  state: choice('enabled', 'disabled', 'present', 'absent').describe(
    'Whether the setting holds; `present` and `absent` are for a zone and its target.',
  ),
  zone: text().optional().describe("The zone; the host's default if left out. Alone, it is made or removed."),
  permanent: flag().default(false).describe('Change the configuration on disk, not the running one.'),
  immediate: flag().default(false).describe('With `permanent`, change the running one too.'),
  offline: flag().default(false).describe('If firewalld is stopped, leave `immediate` out instead of failing.'),
  timeout: integer().default(0).describe('Seconds after which the running firewall drops the setting again.'),
  service: text().optional().describe('A service that firewalld knows.'),
  port: text().optional().describe('A port or range with its protocol, as in `2379-2380/tcp`.'),
  protocol: text().optional().describe('A whole protocol, as in `vrrp`.'),
  port_forward: list(options({ port: text(), proto: text(), toport: text(), toaddr: text().optional() }))
    .optional()
    .describe('One forwarding: `port`, `proto`, `toport` and maybe `toaddr`.'),
  rich_rule: text().optional().describe("A rule in firewalld's rich language."),
  source: text().optional().describe('A network that belongs to the zone.'),
  interface: text().optional().describe('An interface that belongs to the zone.'),
  icmp_block: text().optional().describe('A type of ICMP message to block.'),
  icmp_block_inversion: flag().optional().describe('Block all types but those listed.'),
  masquerade: flag().optional().describe("Give forwarded packets the host's address."),
  forward: flag().optional().describe("Forward between the zone's interfaces."),
  target: choice('default', 'ACCEPT', 'DROP', '%%REJECT%%').optional().describe('What befalls unmatched packets.'),
});

type Given = ParametersOf<typeof parameters>;

const LISTED = ['service', 'port', 'protocol', 'rich_rule', 'source', 'interface', 'icmp_block'] as const;
const SWITCHES = ['icmp_block_inversion', 'masquerade', 'forward'] as const;
const SUBJECTS = [...LISTED, ...SWITCHES, 'port_forward', 'target'] as const;
const TIMELESS = new Set<string>(['source', 'interface', 'icmp_block_inversion']);

type Subject = (typeof SUBJECTS)[number];

export const firewalld = defineModule({
  name: 'firewalld',
  collection: 'ansible.posix',
  summary: "Sets one of firewalld's ports, services, rules or zones.",
  parameters,

  async run(given, { host }) {
    const { permanent, immediate, offline } = given;
    const [subject, ...others] = SUBJECTS.filter((name) => given[name] !== undefined);
    if (others.length > 0)
      throw new InputError(`The firewalld module takes only one of: ${[subject, ...others].join(', ')}`);
    const isOfZone = subject === undefined || subject === 'target';
    if (isOfZone && (!permanent || immediate))
      throw new InputError('A zone and its target can only be changed on disk', {
        mend: 'Set `permanent: true` without `immediate`, and reload firewalld afterwards.',
      });
    const settingFor = (configuration: Configuration) =>
      isOfZone ? zoneSetting(given) : memberSetting(subject, given, configuration);

    const configurations: Configuration[] = permanent ? ['permanent'] : [];
    if (immediate || !permanent) {
      if (await host.look(isRunning)) configurations.push('running');
      else if (!(offline && permanent))
        throw new SlipwayError('firewalld is not running', {
          mend: 'Start it, or set `permanent: true` without `immediate`.',
        });
    }
    for (const each of configurations) await ensureSetting(host, each, settingFor(each));
    return { msg: `The ${subject ?? 'zone'} is ${given.state} in the ${configurations.join(' and ')} configuration` };
  },
});

const inZone = (zone: string | undefined) => (zone ? [`--zone=${zone}`] : []);

function zoneSetting({ zone, target, state }: Given): Setting {
  const isWanted = state === 'present' || state === 'enabled';
  if (target) {
    const wanted = isWanted ? target : 'default';
    return {
      query: [...inZone(zone), '--get-target'],
      valueIn: (output) => answerIn(succeeded(output, 'ask firewalld')).replace(/^REJECT$/, '%%REJECT%%'),
      wanted,
      change: [...inZone(zone), `--set-target=${wanted}`],
    };
  }
  if (!zone) throw new InputError(`The firewalld module needs one of: zone, ${SUBJECTS.join(', ')}`);
  return {
    query: [`--info-zone=${zone}`],
    valueIn(output) {
      if (output.stderr.includes('INVALID_ZONE')) return 'absent';
      succeeded(output, 'ask firewalld');
      return 'present';
    },
    wanted: isWanted ? 'present' : 'absent',
    change: [`--${isWanted ? 'new' : 'delete'}-zone=${zone}`],
  };
}

function memberSetting(subject: Subject, given: Given, configuration: Configuration): Setting {
  const { state, zone, timeout } = given;
  if (state === 'present' || state === 'absent')
    throw new InputError(`The state '${state}' is only for zones`, { mend: 'Use `enabled` or `disabled`.' });
  // A switch that is set to false turns the state around.
  const isWanted = (state === 'enabled') === (given[subject] !== false);
  const option = optionFor(subject, given);
  const verb = !isWanted ? 'remove' : subject === 'interface' ? 'change' : 'add';
  const expires = isWanted && timeout > 0 && configuration === 'running' && !TIMELESS.has(subject);
  return {
    query: [...inZone(zone), `--query-${option}`],
    valueIn: yesOrNo,
    wanted: isWanted ? 'yes' : 'no',
    change: [...inZone(zone), `--${verb}-${option}`, ...(expires ? [`--timeout=${timeout}`] : [])],
  };
}

function optionFor(subject: Subject, given: Given): string {
  const [name, value] = [subject.replaceAll('_', '-'), given[subject]];
  if (!Array.isArray(value)) return typeof value === 'string' ? `${name}=${value.trim()}` : name;
  const [forwarding, ...others] = value;
  if (!forwarding || others.length > 0) throw new InputError("The parameter 'port_forward' takes one forwarding");
  const { port, proto, toport, toaddr } = forwarding;
  return `forward-port=port=${port}:proto=${proto}:toport=${toport}${toaddr ? `:toaddr=${toaddr}` : ''}`;
}
