import { Connection } from '../../host/shell/connection.ts';
import type { Pin, Shell } from '../../host/shell/shell.ts';
import { LocalTransport } from '../../transport/local.ts';
import type { SshContext, SshTarget } from '../../transport/ssh/target.ts';
import type { Access } from './access.ts';

interface Open {
  readonly connection: Promise<Connection>;
  readonly shells: Map<string, Shell>;
}

/** One connection for each host, and one more for each other way in which a task logs in to it. */
export class Connections {
  private readonly byHost = new Map<string, Map<string, Open>>();

  constructor(private readonly context: SshContext) {}

  /** @param directory Where a local shell starts: the playbook's folder, as in Ansible. */
  async shell(host: string, { target, become }: Access, directory: string): Promise<Shell> {
    const open = this.open(host, target, directory);
    const connection = await open.connection;
    const user = JSON.stringify(become ?? null);
    const shell = open.shells.get(user) ?? connection.shell(become);
    open.shells.set(user, shell);
    return shell;
  }

  async pin(host: string, { target, become }: Access, directory: string, signal: AbortSignal): Promise<Pin> {
    return (await this.open(host, target, directory).connection).pin(become, signal);
  }

  async leaveStuckShells(host: string, milliseconds: number): Promise<void> {
    const ways = [...(this.byHost.get(host)?.values() ?? [])];
    for (const { connection } of ways) (await connection).leaveStuckShells(milliseconds);
  }

  /** The next task on the host logs in anew. */
  async close(host: string): Promise<void> {
    const ways = [...(this.byHost.get(host)?.values() ?? [])];
    this.byHost.delete(host);
    await Promise.all(ways.map(async ({ connection }) => (await connection).close()));
  }

  async closeAll(): Promise<void> {
    await Promise.all([...this.byHost.keys()].map((host) => this.close(host)));
  }

  private open(host: string, target: Access['target'], directory: string): Open {
    const ways = this.byHost.get(host) ?? new Map<string, Open>();
    const way = JSON.stringify(target === 'local' ? directory : target);
    const open = ways.get(way) ?? { connection: this.connect(target, directory), shells: new Map() };
    this.byHost.set(host, ways.set(way, open));
    return open;
  }

  private async connect(target: SshTarget | 'local', cwd: string): Promise<Connection> {
    if (target === 'local') return new Connection(new LocalTransport({ cwd, env: this.context.env }));
    const { SshTransport } = await import('../../transport/ssh/ssh-transport.ts');
    return new Connection(new SshTransport(target, this.context));
  }
}
