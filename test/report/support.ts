import { PassThrough, Writable } from 'node:stream';
import type { RunEvent, TaskEnd } from '../../src/engine/events.ts';
import { openReporter } from '../../src/report/reporter.ts';

export const terminal = { isTTY: true, columns: 80, rows: 24 };
export const play = (index = 0) => ({ index, name: `play ${index}` });
export const task = (name = 'Install') => ({
  id: name,
  name,
  module: 'command',
  origin: { file: '/nowhere/site.yml', line: 7 },
  isHandler: false,
});

export function ended(host: string, fields: Partial<TaskEnd> = {}): TaskEnd {
  return { type: 'task-end', play: play(), task: task(), host, status: 'ok', result: {}, milliseconds: 1, ...fields };
}

function sink(traits = {}) {
  const stream = new Writable({
    write(chunk, _encoding, done) {
      output.text += chunk;
      done();
    },
  });
  const output = Object.assign(stream, { text: '' }, traits);
  return output;
}

export async function open(options = {}, traits = {}) {
  const streams = { stdin: Object.assign(new PassThrough(), traits), stdout: sink(traits), stderr: sink(traits) };
  const defaults = { env: { NO_COLOR: '1' }, verbosity: 0, showOk: true, showSkipped: true };
  return { ...streams, ...(await openReporter({ ...streams, ...defaults, ...options })) };
}

export async function report(events: RunEvent[], options = {}, traits = {}) {
  const { listener, close, stdout, stderr } = await open(options, traits);
  for (const event of events) listener(event);
  await close();
  return { stdout: stdout.text, stderr: stderr.text };
}

/** The lines that are not empty, without the stars of headers. */
export function linesOf(text: string) {
  return text.replace(/ \*+$/gm, '').split('\n').filter(Boolean);
}
