import type { Prompter } from '../../base/prompter.ts';

/** What to do about a host whose key is not on record. Only 'off' also lets a changed key pass. */
export type HostKeyChecking = 'ask' | 'accept-new' | 'off';

export interface SshTarget {
  readonly host: string;
  readonly port?: number;
  readonly user?: string;
  readonly password?: string;
  readonly privateKeyFile?: string;
  /** The words of ssh_args, ssh_common_args and ssh_extra_args. */
  readonly sshArgs: string[];
  /** OpenSSH's client, if the user wants it used whether or not the login needs it. */
  readonly sshExecutable?: string;
  readonly hostKeyChecking: HostKeyChecking;
  readonly timeoutSeconds: number;
}

/** Transports that are given the same context object share private keys, bastions and the terminal. */
export interface SshContext {
  readonly env: NodeJS.ProcessEnv;
  readonly prompter?: Prompter;
  readonly warn?: (message: string) => void;
}
