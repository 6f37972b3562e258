import { sh } from '../../../base/shell-words.ts';
import type { Action } from '../../../host/change.ts';
import { CommandError } from '../../../host/errors.ts';
import type { Output } from '../../../host/host.ts';
import { type Assumption, assume, type Probe } from '../../../host/probe.ts';
import type { ModuleContext } from '../../module.ts';
import { requireObtainable } from '../obtainable.ts';
import { INTERRUPTED, STALE_LISTS } from './explain.ts';
import { listsAge, relyOnLists, updateLists } from './lists.ts';
import { performInTurn, UNATTENDED } from './lock.ts';
import type { AptParameters } from './parameters.ts';
import { underServicePolicy } from './service-policy.ts';
import { trialOf } from './trial.ts';

/** Even a dry run would write them. */
const NO_CACHE_FILES = ['-o', 'Dir::Cache::pkgcache=', '-o', 'Dir::Cache::srcpkgcache='];

/** apt-get, with one task's options. */
export class AptGet {
  hasUpdated = false;
  /** One for each change. */
  readonly outputs: Output[] = [];

  constructor(
    private readonly context: ModuleContext,
    private readonly parameters: AptParameters,
  ) {}

  async updateIfAsked(): Promise<void> {
    const { update_cache, cache_valid_time } = this.parameters;
    const isDue = cache_valid_time > 0 ? (await this.context.host.look(listsAge)) >= cache_valid_time : update_cache;
    if (isDue) await this.update();
  }

  /** The names of the packages that apt would install or remove; undefined if it cannot work that out. */
  private dryRun(words: readonly string[]): Probe<string[] | undefined> {
    return {
      script: `${UNATTENDED} ${sh`apt-get --simulate ${NO_CACHE_FILES} ${this.withOptions(words)}`}`,
      slow: true,
      parse: ({ code, stdout }) =>
        code === 0 ? (stdout.match(/(?<=^(?:Inst|Conf|Remv|Purg|Del) )\S+/gm) ?? []) : undefined,
    };
  }

  async wouldInstall(name: string): Promise<boolean> {
    return Boolean((await this.context.host.look(this.dryRun(['install', name])))?.length);
  }

  /** For what only apt can tell to be needed, such as an upgrade. */
  async changeIfNeeded(summary: string, words: readonly string[]): Promise<void> {
    const dryRun = this.dryRun(words);
    const affected = await this.context.host.look(dryRun);
    if (!affected?.length && /install|upgrade/.test(words[0] ?? '')) await relyOnLists(this.context.host);
    if (affected?.length === 0) return;
    await this.change(summary, words, [assume(dryRun, () => [])], affected && [...new Set(affected)].join(', '));
  }

  async change(summary: string, words: readonly string[], leaves?: Assumption[], reason?: string): Promise<void> {
    const { policy_rc_d } = this.parameters;
    // A package file is left out: a plan has not put it there.
    if (words[0] === 'install' && words.length > 1 && !this.parameters.deb)
      await requireObtainable(this.context, words.slice(1), trialOf(this.withOptions(words)));
    const script = underServicePolicy(policy_rc_d, `${UNATTENDED} ${sh`apt-get -q ${this.withOptions(words)}`}`);
    const action = { kind: 'package', summary, reason, script, leaves } as const;
    const attempt = async () => this.outputs.push(await this.perform(action));
    try {
      await attempt();
    } catch (error) {
      const mayUpdate = !this.hasUpdated && this.parameters.update_cache !== false;
      if (!(mayUpdate && error instanceof CommandError && STALE_LISTS.test(error.output.stderr))) throw error;
      await this.update();
      await attempt();
    }
  }

  /** After a dpkg that died, as with the run or the host, that one's work is finished first. */
  private async perform(action: Action): Promise<Output> {
    const { policy_rc_d, lock_timeout, dpkg_options } = this.parameters;
    try {
      return await performInTurn(this.context, action, lock_timeout);
    } catch (error) {
      if (!(error instanceof CommandError && INTERRUPTED.test(error.output.stderr))) throw error;
    }
    const configure = sh`dpkg ${dpkg_options.map((option) => `--${option.trim()}`)} --configure -a`;
    // It fails for a package whose dependency is half unpacked, which apt then mends or explains.
    const script = underServicePolicy(policy_rc_d, `${UNATTENDED} ${configure} || [ $? = 1 ]`);
    await performInTurn(this.context, { kind: 'package', summary: "finish dpkg's work", script }, lock_timeout);
    return performInTurn(this.context, action, lock_timeout);
  }

  private async update(): Promise<void> {
    await updateLists(this.context, this.parameters);
    this.hasUpdated = true;
  }

  private withOptions(words: readonly string[]): string[] {
    // The cleaning commands refuse the options of the others.
    if (words[0]?.endsWith('clean')) return [...words];
    const { parameters: given } = this;
    const flags = {
      '--purge': given.purge,
      '--auto-remove': given.autoremove,
      '--only-upgrade': given.only_upgrade,
      '--fix-broken': given.state === 'fixed',
      '--no-remove': given.fail_on_autoremove,
      '--install-recommends': given.install_recommends === true,
      '--no-install-recommends': given.install_recommends === false,
      '--allow-downgrades': given.allow_downgrade || given.force,
      '--allow-change-held-packages': given.allow_change_held_packages || given.force,
      '--allow-unauthenticated': given.allow_unauthenticated || given.force,
    };
    return [
      '-y',
      ...given.dpkg_options.flatMap((option) => ['-o', `Dpkg::Options::=--${option.trim()}`]),
      ...Object.entries(flags).flatMap(([flag, isSet]) => (isSet ? [flag] : [])),
      ...(given.default_release ? ['-t', given.default_release] : []),
      ...words,
    ];
  }
}
