import { applyPatch } from 'diff';
import type { FileEffect, Transition } from '../../host/effect.ts';
import { replacement } from '../../host/text-diff.ts';
import type { HostEffect } from '../events.ts';

type Foreseen = HostEffect & { readonly waitsFor?: string | undefined };

/** A file that a task creates and then edits, as a loop over its lines does, is one new file. */
export function withWholeNewFiles(effects: readonly Foreseen[]): Foreseen[] {
  const kept: Foreseen[] = [];
  for (const effect of effects) {
    const last = kept.at(-1);
    const whole = last && joined(last, effect);
    if (whole) kept.pop();
    kept.push(whole ?? effect);
  }
  return kept;
}

function joined(first: Foreseen, next: Foreseen): Foreseen | undefined {
  if (first.kind !== 'file' || next.kind !== 'file' || first.action !== 'create' || next.action !== 'change') return;
  if (first.path !== next.path || first.host !== next.host || first.waitsFor !== next.waitsFor) return;
  const text = textAfter(first, next);
  if (text === false) return;
  const last = (name: 'mode' | 'owner' | 'group'): Transition | undefined =>
    next[name] ? { to: next[name].to } : first[name];
  return { ...first, mode: last('mode'), owner: last('owner'), group: last('group'), diff: replacement('', text) };
}

/** Gives false where the diffs do not tell, as when one is hidden. */
function textAfter(first: FileEffect, next: FileEffect): string | false {
  if (!first.diff || !next.diff) return false;
  try {
    const text = applyPatch('', first.diff);
    return text && applyPatch(text, next.diff);
  } catch {
    // Masking a secret of several lines leaves a diff that cannot be parsed.
    return false;
  }
}
