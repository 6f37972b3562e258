import { InputError, type Origin, type SlipwayError } from './errors.ts';

const MB = 1024 * 1024;

interface Limit {
  readonly most: number;
  /** What is wrong with input that is past it. `#` stands for the figure. */
  readonly fault: string;
  readonly mend: string;
}

/** Far above real use, so that a slip ends in a refusal and not in a full memory. docs/limits.md states each. */
export const LIMITS = {
  'text-file': {
    most: 16 * MB,
    fault: 'This file is larger than # bytes',
    mend: 'Check that it is the file you meant. Split it, or send it with `copy`, which takes any size.',
  },
  'whole-file': {
    most: 256 * MB,
    fault: 'This file is larger than # bytes',
    mend: 'Check that it is the file you meant. Only a file that is not encrypted can be streamed.',
  },
  nesting: {
    most: 200,
    fault: 'Lists and dicts are nested more than # deep',
    mend: 'Flatten them, and look for a bracket that is not closed or a value that holds itself.',
  },
  aliases: { most: 1_000_000, fault: 'Aliases expand to more than # values', mend: 'Nest fewer aliases.' },
  hosts: {
    most: 100_000,
    fault: 'The inventory names more than # hosts',
    mend: 'Check the ends of its ranges, or split it.',
  },
  'host-name': {
    most: 1000,
    fault: "A host's name is longer than # characters",
    mend: 'Write one host, or one range of hosts, in each entry.',
  },
  includes: {
    most: 200,
    fault: 'Task files, roles and blocks are nested more than # deep',
    mend: 'Look for a file that brings in itself. Only an include, with a condition to stop, may do so.',
  },
  tasks: {
    most: 50_000,
    fault: 'With its imports and roles, this comes to more than # tasks',
    mend: 'Look for files that import one another many times, and use a loop over include_tasks.',
  },
  'template-syntax': {
    most: 400,
    fault: 'Tags, brackets and operators are nested more than # deep',
    mend: 'Split the template, and name its parts with {% set %}.',
  },
  delimiter: {
    most: 100,
    fault: 'A delimiter or line end is longer than # characters',
    mend: 'Choose a short one, such as [%.',
  },
  recursion: {
    most: 100,
    fault: 'Variables, macros and templates refer to one another more than # deep',
    mend: 'Look for one that refers to itself without end.',
  },
  steps: {
    most: 5_000_000,
    fault: 'This template takes more than # steps',
    mend: 'Look for loops inside loops, or a macro that calls itself twice.',
  },
  items: {
    most: 1_000_000,
    fault: 'This template generates a list of more than # items',
    mend: 'Check the numbers and lists that it is made from.',
  },
  size: {
    most: 64 * MB,
    fault: 'This template makes a value of more than # bytes',
    mend: 'Check its widths and counts, and look for a value that doubles again and again.',
  },
  number: {
    most: 100_000,
    fault: 'This template makes a number of more than # bits',
    mend: 'Check its powers and products.',
  },
} as const satisfies Record<string, Limit>;

export type LimitName = keyof typeof LIMITS;

export function pastLimit(name: LimitName, origin?: Origin, Kind: typeof SlipwayError = InputError): SlipwayError {
  const { most, fault, mend } = LIMITS[name];
  const figure = String(most).replace(/\B(?=(?:\d{3})+$)/g, ',');
  return new Kind(`${fault.replace('#', figure)} (the limit '${name}')`, { origin, mend });
}
