import type { BundleIndex } from '../content/bundle/format.ts';
import type { Plan } from '../engine/plan/plan.ts';
import { safeLine } from './text.ts';
import { count, size } from './units.ts';

/** What a new bundle holds, and what its playbooks leave to the hosts' own package sources. */
export function bundleLines(file: string, { downloads, images, blobs }: BundleIndex, plan: Plan): string[] {
  const packages = plan.tasks.flatMap(({ changes }) =>
    changes.flatMap((each) => (each.kind === 'package' ? each.summary : [])),
  );
  const bytes = blobs.reduce((sum, blob) => sum + blob.size, 0);
  return [
    ...section(
      'Downloads:',
      downloads.map(({ url }) => url),
    ),
    ...section(
      'Images:',
      images.map(({ name, digest, architectures }) => `${name}  ${digest}  ${architectures.join(', ')}`),
    ),
    ...section("Left to the hosts' own package sources:", [...new Set(packages)]),
    `Wrote ${file}: ${count(downloads.length, 'download')} and ${count(images.length, 'image')}, ${size(bytes)}.`,
  ].map(safeLine);
}

function section(title: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : [title, ...lines.map((line) => `  ${line}`), ''];
}
