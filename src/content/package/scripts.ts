import { posix } from 'node:path';
import { sh } from '../../base/shell-words.ts';
import type { Entry } from '../entry.ts';
import { needsReload, unitsOf } from '../install/units.ts';
import type { Spec } from './spec.ts';
import type { Tree } from './stage.ts';

/** Shell text that sees to a package's units. Each is empty if there is nothing to do. */
export interface Scripts {
  /** After the first install. An upgrade leaves a unit off that someone has turned off. */
  readonly installed: string;
  readonly upgraded: string;
  readonly removing: string;
  readonly removed: string;
}

export function scriptsFor(spec: Spec, entries: readonly Entry[], { files }: Tree): Scripts {
  const tagged = entries.filter(({ tag }) => tag === 'service').map(({ path }) => posix.basename(path));
  const own = [...new Set([...spec.services, ...tagged].map((name) => name.replace(/\.service$/, '')))];
  const all = [...new Set([...own, ...entries.flatMap(unitsOf)])];
  const paths = files.map(({ path }) => path);
  const reload = entries.some(({ tag }) => needsReload(tag, paths)) ? [live('systemctl daemon-reload')] : [];
  const ifActive = (unit: string) => live(sh`! systemctl --quiet is-active -- ${unit} || systemctl restart -- ${unit}`);
  return {
    installed: [
      ...reload,
      ...own.flatMap((unit) => [sh`systemctl enable -- ${unit}`, live(sh`systemctl restart -- ${unit}`)]),
      ...all.filter((unit) => !own.includes(unit)).map(ifActive),
    ].join('\n'),
    upgraded: [...reload, ...all.map(ifActive)].join('\n'),
    // A unit that is gone already must not keep the package from going.
    removing: own
      .flatMap((unit) => [live(sh`systemctl stop -- ${unit} || true`), sh`systemctl disable -- ${unit} || true`])
      .join('\n'),
    removed: reload.join('\n'),
  };
}

/** No systemd runs while an image is being built. */
const live = (command: string) => `if [ -d /run/systemd/system ]; then ${command}; fi`;

/** A script that takes one of two ways, or nothing if both are empty. */
export function branch(test: string, then: string, otherwise = ''): string {
  if (then + otherwise === '') return '';
  return `set -e\nif ${test}; then\n${then || ':'}\n${otherwise && `else\n${otherwise}\n`}fi\n`;
}
