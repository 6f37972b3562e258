import type { Value } from '../../template/value.ts';

/** What an offline plan waits for when only the host itself, or a server, could answer. */
export const A_CONNECTION = 'a connection';

export interface User {
  readonly name: string;
  readonly uid: number;
  readonly gid: number;
  readonly home: string;
  /** Whoever reads an offline plan need not be the one who will make the run. */
  readonly isStandIn?: boolean;
}

export interface System {
  readonly family: 'Debian' | 'RedHat';
  /** As os-release has it. */
  readonly id: string;
  readonly version: string;
  readonly codename?: string;
  readonly glibc?: string;
}

export interface Network {
  readonly address: string;
  readonly prefix: number;
  /** What the inventory does not say: the size of the network, or even the address. */
  readonly assumed?: 'prefix' | 'address';
}

/** A freshly installed machine, as the inventory states it. */
export interface Machine {
  readonly hostname: string;
  /** As `uname -m` says it. */
  readonly architecture: string;
  readonly system: System;
  readonly network: Network;
  readonly login: User;
  /** A fact, by its name without `ansible_`, where the inventory states it. */
  stated(fact: string): Value | undefined;
}

/** A bare machine as one user finds it: all that a probe has to go on in an offline plan. */
export interface Bare extends Machine {
  readonly user: User;
  readonly directory: string;
  readonly env: Readonly<Record<string, string | undefined>>;
}

const ROOT: User = { name: 'root', uid: 0, gid: 0, home: '/root' };

export function userNamed(name: string, id = 1000): User {
  return name === ROOT.name ? ROOT : { name, uid: id, gid: id, home: `/home/${name}` };
}

export function usersOf({ login }: Machine): User[] {
  return login.uid === 0 ? [login] : [ROOT, login];
}

/** After logging in, and then sudo if there is a user to become. */
export function sessionOn(machine: Machine, become: string | undefined): Bare {
  const { login } = machine;
  const user = become === undefined || become === login.name ? login : userNamed(become, login.uid + 1000);
  const env = {
    HOME: user.home,
    USER: user.name,
    LOGNAME: user.name,
    SHELL: '/bin/bash',
    PATH: '/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin',
    ...(user !== login && { SUDO_USER: login.name }),
  };
  return { ...machine, user, directory: login.home, env };
}
