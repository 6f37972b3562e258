import { readFileSync, writeFileSync } from 'node:fs';

export interface TaskAnswer {
  /** Ansible's is left out for a task that has no name, which each runner labels in its own way. */
  readonly name?: string;
  readonly module: string;
  readonly status: string;
  readonly result: object;
}

/** What a runner made of a scenario. */
export interface Answers {
  readonly exitCode: number;
  readonly recap: Record<string, object>;
  /** For each host, in the order in which it ran them. */
  readonly tasks: Record<string, TaskAnswer[]>;
  /** By `host:path`, or by the path alone on the controller. */
  readonly files: Record<string, object>;
}

export function readAnswers(file: string): Answers {
  return JSON.parse(readFileSync(file, 'utf8'));
}

/** One line for each host's recap, task and file, so that a new recording reads well as a diff. */
export function writeAnswers(file: string, answers: Answers): void {
  const lines = (value, depth: number, indent = '') => {
    if (depth === 0 || typeof value !== 'object' || Object.keys(value).length === 0) return JSON.stringify(value);
    const isList = Array.isArray(value);
    const entries = Object.entries(value).map(([key, item]) => {
      const label = isList ? '' : `${JSON.stringify(key)}: `;
      return `${indent}  ${label}${lines(item, key === 'tasks' && indent === '' ? depth : depth - 1, `${indent}  `)}`;
    });
    return `${isList ? '[' : '{'}\n${entries.join(',\n')}\n${indent}${isList ? ']' : '}'}`;
  };
  writeFileSync(file, `${lines(answers, 2)}\n`);
}

/** Puts a fixed word for each text that differs from one run to the next, such as a node's name. */
export function normalised(answers: Answers, words: Record<string, string>): Answers {
  const replace = (json: string, [text, word]) =>
    json.replace(new RegExp(`${text.replace(/[^\w/-]/g, '\\$&')}(?!\\d)`, 'g'), word);
  return JSON.parse(Object.entries(words).reduce(replace, JSON.stringify(answers)));
}
