const NUMBERED = /^(.*?)(\d{1,9})(\D*)$/;
const WIDTH = 76;
export const byName = new Intl.Collator('en', { numeric: true }).compare;

/** Names in order, on as few lines as hold them. Three or more in a row are written as an inventory's range. */
export function hostNameLines(names: readonly string[]): string[] {
  const lines: string[] = [];
  for (const word of runsOf(names.toSorted(byName)).flatMap(asRange)) {
    const last = lines.pop();
    if (last === undefined) lines.push(word);
    else if (last.length + word.length + 3 <= WIDTH) lines.push(`${last}, ${word}`);
    else lines.push(`${last},`, word);
  }
  return lines;
}

function runsOf(names: readonly string[]): string[][] {
  const runs: string[][] = [];
  for (const name of names) {
    const run = runs.at(-1);
    if (run && name === successor(run.at(-1))) run.push(name);
    else runs.push([name]);
  }
  return runs;
}

function successor(name = ''): string | undefined {
  const [, before, digits, after] = NUMBERED.exec(name) ?? [];
  return digits && `${before}${String(Number(digits) + 1).padStart(digits.length, '0')}${after}`;
}

function asRange(run: readonly string[]): readonly string[] {
  if (run.length < 3) return run;
  const [, before, from, after] = NUMBERED.exec(run[0] ?? '') ?? [];
  const [, , to] = NUMBERED.exec(run.at(-1) ?? '') ?? [];
  return [`${before}[${from}:${to}]${after}`];
}
