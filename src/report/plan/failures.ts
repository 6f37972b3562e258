import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Origin } from '../../base/errors.ts';
import { packagePath } from '../../base/paths.ts';
import type { Plan, PlannedFailure } from '../../engine/plan/plan.ts';
import { failureDetails, type Look } from '../failure.ts';
import { noticeBlocks } from '../live/notices.ts';
import { detailsOnce } from '../repeats.ts';
import { indent, safeLine, safeLines } from '../text.ts';

/** A paragraph for each failure, as a run shows it. */
export function failureBlocks({ failures }: Plan, look: Look): string[][] {
  const { paint } = look;
  const detailsOf = (failure: PlannedFailure) => failureDetails({ ...failure, origin: originOf(failure) }, look);
  const notices = failures.flatMap((failure) => {
    const title = `${paint('red', '✖')} ${paint('bold', safeLine(failure.task))}  ${paint('red', 'failed')}`;
    const [message, details] = [safeLines(failure.message), detailsOf(failure)];
    return failure.hosts.map((host) => ({ title, host: safeLine(host), item: '', message, details }));
  });
  const ofInput = failures.filter(({ hosts }) => hosts.length === 0);
  return [
    ...ofInput.map((failure) => [...safeLines(failure.message), ...indent(detailsOf(failure))]),
    ...noticeBlocks(notices, look, detailsOnce(paint)),
  ];
}

function originOf({ file, line }: PlannedFailure): Origin | undefined {
  if (!file) return undefined;
  return { file: [resolve(file), packagePath(file)].find(existsSync) ?? resolve(file), line };
}
