import { InputError } from '../../base/errors.ts';
import { defineModule } from '../module.ts';
import { flag, number, text } from '../types.ts';

export const pause = defineModule({
  name: 'pause',
  summary: 'Waits for a time, or for an answer at the terminal.',
  onlyReads: true,
  runsOnce: true,
  parameters: () => ({
    seconds: number().optional().describe('How long to wait.'),
    minutes: number().optional().describe('The same, in minutes.'),
    prompt: text().optional().describe('What to say; with no time to wait, the question whose answer is `user_input`.'),
    echo: flag().default(true).describe('Show the answer as it is typed.'),
  }),

  async run({ seconds, minutes, prompt, echo }, { wait, progress, warn, prompter }) {
    if (seconds !== undefined && minutes !== undefined)
      throw new InputError('pause takes either `seconds` or `minutes`');
    const time = minutes === undefined ? seconds : minutes * 60;
    const start = new Date();
    if (time !== undefined) progress(prompt ?? `${time} s`);
    await wait((time ?? 0) * 1000);
    if (time === undefined && !prompter) warn('There is no terminal on which to answer, so the run does not pause.');
    const answer =
      time === undefined ? await prompter?.[echo ? 'text' : 'secret'](prompt ?? 'Press Enter to go on') : '';

    const stop = new Date();
    const elapsed = (stop.getTime() - start.getTime()) / 1000;
    const stamp = (date: Date) => date.toISOString().slice(0, -1).replace('T', ' ');
    const spent = seconds === undefined ? `${(elapsed / 60).toFixed(2)} minutes` : `${elapsed.toFixed(2)} seconds`;
    const times = { start: stamp(start), stop: stamp(stop), delta: Math.floor(elapsed) };
    return { rc: 0, stdout: `Paused for ${spent}`, stderr: '', echo, user_input: answer ?? '', ...times };
  },
});
