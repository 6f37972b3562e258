import type { Probe } from '../../../host/probe.ts';
import { counted } from '../../kubernetes/reset/lines.ts';
import { defineModule } from '../../module.ts';
import { flag } from '../../types.ts';
import { unanswered } from '../ctr.ts';
import { bytesOf, isTagged, leavesNoImages } from '../images/store.ts';
import { type Rules, removalScript, ruleParameters, surveyScript } from './script.ts';

export interface Verdict {
  /** `remove`, or why it stays. */
  readonly verdict: string;
  readonly digest: string;
  readonly bytes: number;
  readonly names: string[];
}

function parseVerdicts(lines: string): Verdict[] {
  return [...lines.matchAll(/^(\w+) (\S+) (\S+ \S+) (.+)$/gm)].map(
    ([, verdict = '', digest = '', size = '', names = '']) => ({
      verdict,
      digest,
      bytes: bytesOf(size),
      names: names.split(' '),
    }),
  );
}

function survey(rules: Rules): Probe<Verdict[]> {
  return {
    script: surveyScript(rules),
    slow: true,
    volatile: true,
    onBare: () => [],
    parse(output) {
      if (output.code !== 0) throw unanswered(output);
      return parseVerdicts(output.stdout);
    },
  };
}

export const pruneImages = defineModule({
  name: 'prune_images',
  collection: 'slipway',
  summary: 'Removes the images that no container uses, but for the pause image and pinned or excluded ones.',
  parameters: () => ({
    ...ruleParameters(),
    imported: flag().default(false).describe('Also remove imported images, which no registry may have.'),
  }),

  async run(rules, { host, warn }) {
    const found = await host.look(survey(rules));
    const going = found.filter(({ verdict }) => verdict === 'remove');
    const kept = found.filter(({ verdict }) => verdict !== 'remove');
    if (rules.images.length > 0) for (const image of kept) warn(`${titleOf(image)} stays: it is ${image.verdict}.`);
    if (going.length === 0) return resultOf([], kept);
    const digests = going.map(({ digest }) => digest);
    const names = going.flatMap((image) => image.names);
    const lines = going.map((image) => `-${titleOf(image)}  ${image.bytes} bytes\n`);
    const { stdout } = await host.perform({
      kind: 'system',
      summary: `remove ${counted(going.length, 'image')} of ${totalOf(going)} bytes from ${rules.namespace}`,
      diff: `@@ -1,${lines.length} +0,0 @@\n${lines.join('')}`,
      script: removalScript(rules, digests),
      leaves: [leavesNoImages(rules.namespace, names)],
    });
    // One may have come into use since the survey.
    const spared = parseVerdicts(stdout);
    const isSpared = ({ digest }: Verdict) => spared.some((image) => image.digest === digest);
    return resultOf(
      going.filter((image) => !isSpared(image)),
      [...kept, ...spared],
    );
  },
});

const totalOf = (images: readonly Verdict[]) => images.reduce((sum, { bytes }) => sum + bytes, 0);

function titleOf({ names }: Verdict): string {
  return names.filter(isTagged).join(', ') || (names.find((name) => name.includes('@')) ?? names.join(', '));
}

function resultOf(removed: readonly Verdict[], kept: readonly Verdict[]) {
  const fields = (image: Verdict) => ({ name: titleOf(image), digest: image.digest, bytes: image.bytes });
  const imported = kept.filter(({ verdict }) => verdict === 'imported').length;
  const note = imported > 0 ? `; ${imported} imported and unused, which prune_imported would remove` : '';
  return {
    changed: removed.length > 0,
    msg: `${counted(removed.length, 'image')} of ${totalOf(removed)} bytes removed, ${kept.length} kept${note}`,
    bytes: totalOf(removed),
    removed: removed.map(fields),
    kept: kept.map((image) => ({ ...fields(image), reason: image.verdict })),
  };
}
