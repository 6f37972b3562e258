import { posix } from 'node:path';
import { sh } from '../../../base/shell-words.ts';
import type { Action } from '../../../host/change.ts';
import type { Host } from '../../../host/host.ts';
import { inScratchDirectory } from '../../../host/scratch-directory.ts';
import { inNamespace } from '../ctr.ts';
import { leavesOrigin, type Origin, originLabels } from './origin.ts';
import type { Settings } from './settings.ts';
import { type Container, containersOf, type Id, leavesContainer, logOf } from './store.ts';

const POLLS_A_SECOND = 5;

/** The changes that one container can go through. Each starts from what the host has. */
export class Lifecycle {
  constructor(
    private readonly host: Host,
    private readonly id: Id,
    private readonly stopSeconds: number,
  ) {}

  async find(): Promise<Container | undefined> {
    return (await containersOf(this.host, this.id.namespace)).get(this.id.name);
  }

  async create({ image, flags, command, environment }: Settings, origin: Origin): Promise<void> {
    const { name } = this.id;
    const create = sh`ctr containers create ${flags} ${originLabels(origin)} --env-file "$scratch/env" -- ${image} ${name} ${command}`;
    const container = { name, image, status: 'stopped', hasTask: false } as const;
    await this.perform('create', inScratchDirectory(`cat >"$scratch/env" && ${create}`), container, {
      reason: `from ${image}`,
      stdin: Buffer.from(environment),
      leaves: [leavesOrigin(this.id, origin)],
    });
  }

  /** Takes a container that exists to a status. */
  async reach(status: Container['status']): Promise<void> {
    const container = await this.find();
    if (!container || container.status === status) return;
    const { name } = this.id;
    const running = { ...container, status: 'running', hasTask: true } as const;
    if (status === 'stopped')
      return this.perform('stop', this.stop(container), { ...container, status, hasTask: false });
    if (container.status === 'paused') return this.perform('resume', sh`ctr tasks resume ${name}`, running);
    if (container.status === 'stopped') await this.perform('start', this.start(container), running);
    if (status === 'paused') await this.perform('pause', sh`ctr tasks pause ${name}`, { ...running, status });
  }

  async remove(reason?: string): Promise<void> {
    const container = await this.find();
    if (!container) return;
    const remove = sh`ctr containers delete ${this.id.name} && rm -f ${logOf(this.id)}`;
    await this.perform('remove', `${this.stop(container)}\n${remove}`, undefined, { reason });
  }

  /** The log starts empty, so that no line of an earlier run passes for readiness. */
  private start(container: Container): string {
    const log = logOf(this.id);
    return `${this.stop(container)}
      ${sh`(umask 077; mkdir -p ${posix.dirname(log)} && : >${log}) || exit`}
      ${sh`ctr tasks start --detach --log-uri ${`file://${log}`} ${this.id.name}`}`;
  }

  /** `tasks delete` exits with the process's own code, so only the list tells whether it worked. */
  private stop({ name, status, hasTask }: Container): string {
    if (!hasTask) return '';
    const signal = sh`ctr tasks kill ${name}; polls=${this.stopSeconds * POLLS_A_SECOND}
      while [ $((polls -= 1)) -ge 0 ] && [ "$(status)" = RUNNING ]; do sleep ${1 / POLLS_A_SECOND}; done`;
    return `${sh`status() { ctr tasks ls | awk -v name=${name} '$1 "" == name "" { print $3 }'; }`}
      ${status === 'paused' ? sh`ctr tasks resume ${name}` : ''}
      ${status === 'stopped' ? '' : signal}
      ${sh`ctr tasks delete --force ${name} || [ -z "$(status)" ] || exit`}`;
  }

  private async perform(verb: string, script: string, left: Container | undefined, more: Partial<Action> = {}) {
    const { namespace, name } = this.id;
    await this.host.perform({
      ...more,
      kind: 'system',
      summary: `${verb} the container ${name} in ${namespace}`,
      script: inNamespace(namespace, script),
      leaves: [leavesContainer(namespace, name, left), ...(more.leaves ?? [])],
    });
  }
}
