import { median } from './measure.ts';

const figure = (number: number) => Number(number.toPrecision(3));

/** The measurements so far, and the table that they make. */
export class Results {
  private readonly samples = new Map();
  private readonly verdicts = [];

  add(name: string, value: number) {
    this.samples.set(name, [...(this.samples.get(name) ?? []), value]);
    console.error(`${name}: ${figure(value)}`);
  }

  of(name: string) {
    return median(this.samples.get(name) ?? []);
  }

  atLeast(what: string, value: number, target: number) {
    this.verdicts.push([what, figure(value), `at least ${target}`, value >= target]);
  }

  atMost(what: string, value: number, target: number) {
    this.verdicts.push([what, figure(value), `at most ${target}`, value <= target]);
  }

  toString() {
    const row = (...cells) => `| ${cells.join(' | ')} |`;
    const samples = [...this.samples].map(([name, values]) => row(name, figure(median(values)), values.length));
    const verdicts = this.verdicts
      .filter(([, value]) => !Number.isNaN(value))
      .map(([what, value, target, isMet]) => row(what, value, target, isMet ? 'met' : 'MISSED'));
    return [
      '| Measured | Median | Runs |',
      '|---|---|---|',
      ...samples,
      '',
      '| Compared | Result | Target | |',
      '|---|---|---|---|',
      ...verdicts,
    ].join('\n');
  }
}
