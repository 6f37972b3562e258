import * as z from 'zod';
import { InputError } from '../../../base/errors.ts';
import { splitWords } from '../../../base/shell-words.ts';
import type { DataDict } from '../../../template/data.ts';
import type { ParametersOf } from '../../module.ts';
import { choice, dict, flag, integer, list, number, options, text } from '../../types.ts';
import { identifier } from '../ctr.ts';
import { loginParameters } from '../images/login.ts';

/** A list, or a line that is split by a shell's quoting rules. No shell runs it. */
const words = () =>
  z.preprocess(
    (value) => (typeof value === 'string' ? splitWords(value) : value),
    z.array(text()).min(1, 'must not be empty'),
  );

const absolutePath = () => text().refine((path) => path.startsWith('/'), 'must start with a slash');
const positive = () => number().refine((amount) => amount > 0, 'must be above 0');
const notNegative = () => integer().refine((amount) => amount >= 0, 'must not be negative');

export const MEMORY = /^(\d+(?:\.\d+)?) ?(?:([kmgt])i?)?b?$/i;

/** What a container is made with, beside its image. */
const settingParameters = () => ({
  command: words().optional().describe("In place of the image's entrypoint and command."),
  env: dict().optional().describe('Environment variables, of one line each. They reach no command line.'),
  workdir: absolutePath().optional().describe('The directory that it starts in.'),
  mounts: list(options({ source: absolutePath(), target: absolutePath(), read_only: flag().default(false) }))
    .optional()
    .describe("The host's paths to bind, each with `source`, `target` and perhaps `read_only`."),
  network: choice('none', 'host').optional().describe("Unless it is the host's, it has only its own loopback."),
  labels: dict().optional().describe("containerd's labels for it."),
  memory: text()
    .refine((size) => MEMORY.test(size), 'must be bytes, or a size such as 256M')
    .optional()
    .describe('The most memory, as `256M`. Units are powers of 1024.'),
  cpus: positive().optional().describe('The most processor time, in cores.'),
  privileged: flag().optional().describe('Give it every capability.'),
  read_only: flag().optional().describe('Make its root file system read-only.'),
  runtime: text().optional().describe('A shim, such as `io.containerd.runsc.v1`.'),
});

export const containerParameters = () => ({
  name: identifier().describe("The container's id."),
  namespace: identifier().default('default').describe("containerd's namespace."),
  state: choice('started', 'stopped', 'paused', 'absent').default('started').describe('`started` also resumes it.'),
  image: text().optional().describe('With it, a container that differs from this task is made anew.'),
  pull: choice('missing', 'always', 'never').default('missing').describe('When to ask the registry for the image.'),
  ...loginParameters(),
  ...settingParameters(),
  stop_timeout: notNegative().default(10).describe('Seconds between its stop signal and KILL.'),
  ready: options({
    command: words().optional(),
    port: integer()
      .refine((port) => port >= 1 && port <= 65535, 'must be from 1 to 65535')
      .optional(),
    log: text().optional(),
    timeout: positive().default(60),
  })
    .optional()
    .describe('Wait up to `timeout` seconds until `command` succeeds, `port` listens and the log holds `log`.'),
  exec: words().optional().describe('A command to run in it, once it is ready. Gives `rc`, `stdout` and `stderr`.'),
  log_lines: notNegative().default(100).describe('How many of its last lines to give as `logs`.'),
});

export type Parameters = ParametersOf<typeof containerParameters>;

export function checkArguments(args: DataDict): InputError[] {
  const settings = Object.keys(settingParameters()).filter((name) => args.has(name));
  if (args.has('image') || settings.length === 0) return [];
  return [
    new InputError(`containerd_container takes '${settings[0]}' only with an 'image'`, {
      mend: 'Give the image and all the settings, or none of them to take the container as it is.',
    }),
  ];
}
