import { SlipwayError } from '../../base/errors.ts';
import { openPrompter } from '../../report/prompter.ts';
import { indent, joinLines } from '../../report/text.ts';
import { type EncryptFlags, encryptingIdentity, sealWith } from './keys.ts';
import { read, write } from './storage.ts';

export async function encryptStrings(texts: string[], flags: EncryptFlags): Promise<void> {
  const identity = await encryptingIdentity(flags);
  const names = [...(flags.name ?? [])];
  const values: Buffer[] = texts.filter((text) => text !== '-').map((text) => Buffer.from(text));
  if (flags.prompt) values.push(await typed());
  if (values.length === 0 || texts.includes('-') || flags.stdinName !== undefined) {
    if (flags.stdinName !== undefined) names[values.length] = flags.stdinName;
    values.push(await read('-'));
  }
  if (values.some((value) => value.length === 0)) throw new SlipwayError('The text to encrypt is empty');
  const lines = values.flatMap((value, index) => [
    `${names[index] ? `${names[index]}: ` : ''}!vault |`,
    ...indent(sealWith(identity, value).trimEnd().split('\n'), 10),
  ]);
  write(flags.output ?? '-', joinLines(lines));
}

async function typed(): Promise<Buffer> {
  const prompter = openPrompter(process);
  if (prompter) return Buffer.from(await prompter.secret('Text to encrypt'));
  throw new SlipwayError('There is no terminal on which to ask for the text', { mend: 'Give it on stdin.' });
}
