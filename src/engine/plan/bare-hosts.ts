import { isIPv4 } from 'node:net';
import { MADE_UP_RANGE, MadeUpAddresses } from '../../host/bare/addresses.ts';
import { BareHost } from '../../host/bare/bare-host.ts';
import { offlineController } from '../../host/bare/controller.ts';
import { FreshFiles } from '../../host/bare/fresh-files.ts';
import { type Machine, type Network, sessionOn, userNamed } from '../../host/bare/machine.ts';
import { systemOf } from '../../host/bare/system.ts';
import type { Host } from '../../host/host.ts';
import { UndefinedError } from '../../template/errors.ts';
import { str } from '../../template/python/str.ts';
import { type Dict, isDict, type Value } from '../../template/value.ts';
import type { Access } from '../hosts/access.ts';
import { HostState } from '../hosts/host-state.ts';
import type { RunState } from '../run-state.ts';

const ASSUMED =
  'No host was asked. Each is taken to be freshly installed and, unless the inventory states other facts (such as ' +
  'ansible_architecture or ansible_distribution), to be Ubuntu 24.04 on x86_64 with 2 CPUs, 4 GB and no swap.';
const MADE_UP = `Hosts that have only a name get made-up addresses from ${MADE_UP_RANGE}. Set node_address to state one.`;

/** The login user where the inventory names none. */
const SOME_USER = 'admin';

/** The hosts of an offline plan, made from what the inventory states. */
export class BareHosts {
  private readonly machines = new Map<string, Omit<Machine, 'login'>>();
  private readonly said = new Set<string>();
  private madeUp: MadeUpAddresses | undefined;

  constructor(private readonly run: RunState) {}

  /** @param directory The playbook's folder. */
  open(name: string, { target, become }: Access, directory: string): Host {
    const isLocal = target === 'local';
    const stated = this.machines.get(name) ?? this.machineOf(name, directory, isLocal);
    this.machines.set(name, stated);
    const machine = { ...stated, login: userNamed((isLocal ? undefined : target.user) ?? SOME_USER) };
    this.sayOnce(ASSUMED);
    if (isLocal) return offlineController(machine, become?.user === 'root', directory, this.run.project.env);
    return new BareHost(sessionOn(machine, become?.user), new FreshFiles(machine));
  }

  private machineOf(name: string, directory: string, isLocal: boolean): Omit<Machine, 'login'> {
    const variables = this.variablesOf(name, directory);
    const names = new Set(variables.keys());
    const stated = (fact: string) => (names.has(`ansible_${fact}`) ? read(variables, `ansible_${fact}`) : undefined);
    const text = (fact: string) => textOf(stated(fact));
    return {
      hostname: text('nodename') ?? text('hostname') ?? hostnameFor(name),
      architecture: text('architecture') ?? text('machine') ?? 'x86_64',
      system: systemOf(text),
      network: isLocal ? { address: '127.0.0.1', prefix: 8 } : this.networkOf(name, variables, directory),
      stated,
    };
  }

  private networkOf(name: string, variables: Dict, directory: string): Network {
    this.madeUp ??= this.makeUpAddresses(directory);
    const address = this.madeUp.has(name) ? undefined : (ownAddress(variables) ?? loginAddress(name, variables));
    const prefix = Number(defaultIpv4(variables, 'prefix'));
    if (address) return prefix ? { address, prefix } : { address, prefix: 24, assumed: 'prefix' };
    this.sayOnce(MADE_UP);
    return { address: this.madeUp.of(name), prefix: 15, assumed: 'address' };
  }

  /** An address at which several ports lead to several hosts is a gateway's, and none of theirs. */
  private makeUpAddresses(directory: string): MadeUpAddresses {
    const hosts = this.run.project.inventory.hosts.map((name) => {
      const variables = this.variablesOf(name, directory);
      const port = textOf(read(variables, 'ansible_port') ?? read(variables, 'ansible_ssh_port')) ?? '22';
      return { name, port, own: ownAddress(variables), login: loginAddress(name, variables) };
    });
    const lastPort = new Map(hosts.map(({ login, port }) => [login, port]));
    const gateways = new Set(hosts.filter(({ login, port }) => lastPort.get(login) !== port).map(({ login }) => login));
    const nameless = hosts.filter(({ own, login }) => !own && (!login || gateways.has(login)));
    return new MadeUpAddresses(
      nameless.map(({ name }) => name),
      hosts.flatMap(({ own, login }) => own ?? login ?? []),
    );
  }

  /** Without what the plan has learnt, so that a fact which was made from these does not count as stated. */
  private variablesOf(name: string, directory: string): Dict {
    return this.run.variables.ofHost(new HostState(name), directory);
  }

  private sayOnce(message: string): void {
    if (!this.said.has(message)) this.run.warn(message);
    this.said.add(message);
  }
}

/** A variable that is itself made from facts states nothing. */
function read(variables: Dict, name: string): Value | undefined {
  try {
    return variables.get(name) ?? undefined;
  } catch (error) {
    if (error instanceof UndefinedError) return undefined;
    throw error;
  }
}

const textOf = (value: Value | undefined) => (value === undefined ? undefined : str(value));
const asAddress = (text = '') => (isIPv4(text) && !text.startsWith('127.') ? text : undefined);

function defaultIpv4(variables: Dict, field: string): string | undefined {
  const stated = read(variables, 'ansible_default_ipv4');
  return isDict(stated) ? textOf(stated.get(field)) : undefined;
}

function ownAddress(variables: Dict): string | undefined {
  return asAddress(textOf(read(variables, 'node_address'))) ?? asAddress(defaultIpv4(variables, 'address'));
}

function loginAddress(name: string, variables: Dict): string | undefined {
  return asAddress(textOf(read(variables, 'ansible_ssh_host') ?? read(variables, 'ansible_host')) ?? name);
}

/** An inventory's name for a host need not be fit for a host name. */
function hostnameFor(name: string): string {
  if (isIPv4(name)) return `ip-${name.replaceAll('.', '-')}`;
  return name.replace(/[^a-z\d.-]/gi, '-').replace(/^[.-]+|[.-]+$/g, '');
}
