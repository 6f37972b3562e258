import { accessSync, constants, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError, SlipwayError } from '../../base/errors.ts';
import { cachePath } from '../../base/paths.ts';
import { Packing } from '../../content/bundle/packing.ts';
import { writeBundle } from '../../content/bundle/write.ts';
import { gather } from '../../engine/bundle/gather.ts';
import type { RunEvent } from '../../engine/events.ts';
import { bundleLines } from '../../report/bundle.ts';
import { palette } from '../../report/palette.ts';
import { failureBlocks } from '../../report/plan/failures.ts';
import { PlanProgress } from '../../report/plan/progress.ts';
import { openPrompter } from '../../report/prompter.ts';
import { wantsColor } from '../../report/terminal.ts';
import { joinLines } from '../../report/text.ts';
import { warningsOnce } from '../../report/warnings.ts';
import { EXIT } from '../exit-codes.ts';
import { interruptibly } from '../interruption.ts';
import { endpointsOf } from '../mirror/settings.ts';
import { openProject } from '../open-project.ts';
import type { RunFlags } from '../run-flags.ts';

export interface BundleFlags extends RunFlags {
  readonly out: string;
  readonly registry?: string[];
  readonly strict?: boolean;
}

export async function makeBundle(playbooks: string[], flags: BundleFlags): Promise<void> {
  const { stdout, stderr, env } = process;
  const endpoints = endpointsOf(flags.registry ?? []);
  checkWritable(flags.out);
  const { project, options } = await openProject(playbooks, flags);
  const progress = new PlanProgress(stderr, env);
  const word = warningsOnce(palette(wantsColor(stderr, env)));
  const warnings: string[] = [];
  const listener = (event: RunEvent) => {
    progress.hear(event);
    if (event.type === 'warning') warnings.push(...word(event));
  };
  const packing = new Packing({
    cache: cachePath(env, 'downloads'),
    env,
    endpoints,
    onProgress: (state) => listener({ type: 'download', ...state }),
  });

  const lines = await interruptibly(async (signal) => {
    signal.addEventListener('abort', () => packing.close());
    progress.resume();
    try {
      const prompter = openPrompter(process, progress);
      const { plan, gaps } = await gather(project, packing, { ...options, listener, prompter, signal });
      warnings.push(...gaps.flatMap(word));
      if (plan.status === 'failed')
        throw refusal('the playbooks fail', failureBlocks(plan, { paint: palette(false), verbosity: 0 }).flat());
      if (plan.hosts.length === 0) throw refusal('the playbooks have no hosts in this inventory');
      if (flags.strict && gaps.length > 0) throw refusal('it might be incomplete');
      return bundleLines(flags.out, await writeBundle(flags.out, packing.contents, signal), plan);
    } catch (error) {
      if (!signal.aborted) throw error;
      process.exitCode = EXIT.interrupted;
      throw refusal('this was interrupted');
    } finally {
      progress.pause();
      stderr.write(joinLines(warnings));
      await packing.close();
    }
  });
  stdout.write(joinLines(lines));
}

function refusal(reason: string, details: readonly string[] = []): SlipwayError {
  return new SlipwayError([`No bundle was written, since ${reason}`, ...details].join('\n'));
}

/** Now, rather than after all the downloads. */
function checkWritable(file: string): void {
  try {
    accessSync(dirname(resolve(file)), constants.W_OK);
    if (statSync(file, { throwIfNoEntry: false })?.isFile() !== false) return;
  } catch {
    // The error below says all that helps.
  }
  throw new InputError(`Cannot write ${file}`, { mend: 'Name a file in a folder that you can write to.' });
}
