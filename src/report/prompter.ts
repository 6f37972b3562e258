import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { SlipwayError } from '../base/errors.ts';
import type { Prompter } from '../base/prompter.ts';
import { type Input, isCi, type Output } from './terminal.ts';
import { safeLines } from './text.ts';

export interface PromptStreams {
  readonly stdin: Input;
  readonly stderr: Output;
  readonly env: NodeJS.ProcessEnv;
}

/** Output that keeps still while a question waits for its answer. */
export interface Pausable {
  pause(): void;
  resume(): void;
}

/** Asks one question at a time, on stderr. There is no prompter where nobody can answer. */
export function openPrompter(streams: PromptStreams, output?: Pausable): Prompter | undefined {
  if (!streams.stdin.isTTY || !streams.stderr.isTTY || isCi(streams.env)) return undefined;
  let turn: Promise<unknown> = Promise.resolve();
  const ask = (question: string, isHidden: boolean) => {
    const answer = turn.then(() => {
      output?.pause();
      return readAnswer(streams, question, isHidden).finally(() => output?.resume());
    });
    turn = answer.catch(() => undefined);
    return answer;
  };
  const insist = async (question: string, isHidden: boolean) => {
    const answer = await ask(question.replace(/[:\s]*$/, ':'), isHidden);
    if (answer === undefined) throw new SlipwayError(`No answer was given to: ${question}`);
    return answer;
  };
  return {
    async confirm(question) {
      return /^y(es)?$/i.test((await ask(`${question.trimEnd()} [y/N]`, false))?.trim() ?? '');
    },
    text: (question) => insist(question, false),
    secret: (question) => insist(question, true),
  };
}

/** Gives nothing at the end of input, or on Ctrl-C. */
function readAnswer({ stdin, stderr }: PromptStreams, question: string, isHidden: boolean) {
  if (!stdin.readable) return Promise.resolve(undefined);
  const prompt = `${safeLines(question).join('\n')} `;
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  // A secret needs raw mode, which turns the echo off. Other answers are left to the terminal's own line editing.
  const reader = createInterface({ input: stdin, output: nowhere, terminal: isHidden, historySize: 0 });
  stderr.write(prompt);
  return new Promise<string | undefined>((resolve) => {
    let answer: string | undefined;
    reader.once('line', (line) => {
      answer = line;
      reader.close();
    });
    reader.once('SIGINT', () => {
      reader.close();
      // Raw mode kept the terminal from sending it.
      process.kill(process.pid, 'SIGINT');
    });
    reader.once('close', () => {
      if (isHidden || answer === undefined) stderr.write('\n');
      resolve(answer);
    });
  });
}
