import { InputError, type Origin } from '../../base/errors.ts';

/** One line of ssh_config, or one option from the command line. */
export interface Option {
  /** In lower case. */
  readonly name: string;
  readonly words: readonly string[];
  readonly origin?: Origin;
  /** How to hand it to `ssh`, if it comes from the inventory or the arguments. */
  readonly argument?: string;
}

/** One word in the value of an option. */
export function optionWord(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}

/** Options in OpenSSH's order of precedence: the first value of each wins. */
export class Options {
  constructor(readonly all: Option[]) {}

  /** The option of these that comes first. */
  first(...names: string[]): Option | undefined {
    return this.all.find((option) => names.some((name) => name.toLowerCase() === option.name));
  }

  text(name: string): string | undefined {
    return this.first(name)?.words[0];
  }

  /** Every value of an option that adds up, as IdentityFile does. */
  each(name: string): string[] {
    return this.all.filter((option) => option.name === name.toLowerCase()).flatMap(({ words }) => words);
  }

  choice<T>(name: string, choices: Readonly<Record<string, T>>): T | undefined {
    const expected = `one of ${Object.keys(choices).join(', ')}`;
    return this.read(name, expected, (text) => (Object.hasOwn(choices, text) ? choices[text] : undefined));
  }

  flag(name: string): boolean | undefined {
    return this.choice(name, { yes: true, no: false, true: true, false: false });
  }

  number(name: string): number | undefined {
    return this.read(name, 'a whole number', (text) => (/^\d+$/.test(text) ? Number(text) : undefined));
  }

  seconds(name: string): number | undefined {
    return this.read(name, 'a time such as 30 or 2m', (text) => {
      if (!/^(\d+[smh])*\d*$/.test(text)) return undefined;
      const parts = [...text.matchAll(/(\d+)([mh]?)/g)];
      return parts.reduce((sum, [, count, unit]) => sum + Number(count) * (unit === 'h' ? 3600 : unit ? 60 : 1), 0);
    });
  }

  private read<T>(name: string, expected: string, parse: (text: string) => T | undefined): T | undefined {
    const option = this.first(name);
    if (!option) return undefined;
    const value = parse(option.words.join(' ').toLowerCase());
    if (value !== undefined) return value;
    throw new InputError(`The SSH option ${name} cannot be '${option.words.join(' ')}'`, {
      origin: option.origin,
      mend: `Give ${expected}.`,
    });
  }
}
