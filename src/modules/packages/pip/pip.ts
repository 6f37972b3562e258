import { InputError } from '../../../base/errors.ts';
import { sh, splitWords } from '../../../base/shell-words.ts';
import { shownUrl } from '../../../base/url.ts';
import { CommandError, succeeded } from '../../../host/errors.ts';
import type { Host, Output } from '../../../host/host.ts';
import { defineModule } from '../../module.ts';
import { toolOutput } from '../tool-output.ts';
import { Environment } from './environment.ts';
import { type PipParameters, pipParameters } from './parameters.ts';
import { isMet, type Pin, parsePin, requirementsOf, type Versions } from './requirements.ts';

const VERBS = {
  present: ['install'],
  latest: ['install', '-U'],
  forcereinstall: ['install', '-U', '--force-reinstall'],
  absent: ['uninstall', '-y'],
};

/** With these, pip may act on a package that is installed already, or on others. */
const WIDENING_OPTION =
  /^(?:-[UIrcet]|--(?:upgrade|force|ignore-inst|requirement|constraint|editable|target|prefix|root$|root=))/;

export const pip = defineModule({
  name: 'pip',
  summary: 'Installs, upgrades and removes Python packages.',
  parameters: pipParameters,

  async run(parameters, { host }) {
    check(parameters);
    const { name = null, version = null, state, requirements = null, virtualenv = null } = parameters;
    const environment = new Environment(host, parameters);
    const asked = requirementsOf(name ?? [], parameters.version);
    const cmd = [...environment.pip, ...pipWords(parameters, asked)];
    const job = { host, environment, script: environment.script(sh`${cmd}`) };

    const { installed, creation } = await environment.open();
    const pins = pinsOf(parameters, asked);
    const output = await (pins ? meet(job, pins, installed, state === 'absent') : leaveToPip(job, cmd)).catch(explain);
    const changed = creation !== undefined || (pins ? output !== undefined : await hasChanged(job, installed, output));
    const outputs = [creation, output].filter((each) => each !== undefined);
    return { changed, cmd, name, version, state, requirements, virtualenv, ...toolOutput(outputs) };
  },
});

interface Job {
  readonly host: Host;
  readonly environment: Environment;
  readonly script: string;
}

function check({ name, requirements, executable, virtualenv, version, state }: PipParameters): void {
  if ((name === undefined) === (requirements === undefined)) {
    throw new InputError("The pip module takes one of 'name' and 'requirements'");
  }
  if (executable && virtualenv) throw new InputError("The pip module takes only one of 'executable' and 'virtualenv'");
  if (version && state === 'latest') throw new InputError("The parameter 'version' of pip rules out `state: latest`");
}

function pipWords({ state, extra_args, editable, requirements }: PipParameters, asked: string[]): string[] {
  const targets = requirements ? ['-r', requirements] : asked.flatMap((each) => (editable ? ['-e', each] : [each]));
  return [...VERBS[state], ...splitWords(extra_args), ...targets];
}

/** Undefined if only pip can tell whether there is anything to do. */
function pinsOf({ state, requirements, editable, extra_args }: PipParameters, asked: string[]): Pin[] | undefined {
  if (requirements) return undefined;
  if (asked.length === 0) return [];
  const isWidened = editable || splitWords(extra_args).some((word) => WIDENING_OPTION.test(word));
  const pins = asked.flatMap((each) => parsePin(each) ?? []);
  return (state === 'present' || state === 'absent') && !isWidened && pins.length === asked.length ? pins : undefined;
}

async function meet({ host, environment, script }: Job, pins: Pin[], installed: Versions, isRemoval: boolean) {
  const due = pins.filter((pin) => (isRemoval ? installed.has(pin.name) : !isMet(pin, installed)));
  if (due.length === 0) return undefined;
  const added = isRemoval ? [] : due.map(({ name, version = '' }) => [name, version] as const);
  const others = (all: Versions) => [...all].filter(([name]) => !due.some((pin) => pin.name === name));
  return host.perform({
    kind: 'package',
    summary: `${isRemoval ? 'remove' : 'install'} ${due.map(({ text }) => text).join(', ')} with pip`,
    script,
    leaves: [environment.leaves((all) => new Map([...others(all), ...added]))],
  });
}

/** Even pip's dry run builds packages, and so runs their code: a plan can only list the command. */
async function leaveToPip({ host, script }: Job, cmd: string[]): Promise<Output> {
  const summary = cmd.join(' ').replace(/\w+:\/\/\S+/g, shownUrl);
  const output = await host.run({ kind: 'command', summary, script });
  succeeded(output, 'run pip', summary);
  return output;
}

/** pip says so, unless it is told to be quiet. */
async function hasChanged({ environment }: Job, before: Versions, output: Output | undefined): Promise<boolean> {
  if (output?.stdout) return /Successfully (?:un)?installed/.test(output.stdout);
  return [...(await environment.open()).installed].join() !== [...before].join();
}

function explain(error: unknown): never {
  if (!(error instanceof CommandError && error.output.stderr.includes('externally-managed-environment'))) throw error;
  throw new CommandError(error.message, error.output, error.command, {
    mend: "Use `virtualenv` or the system's own python3-* package, or set `break_system_packages`.",
  });
}
