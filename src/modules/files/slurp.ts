import { SlipwayError } from '../../base/errors.ts';
import type { Host } from '../../host/host.ts';
import { defineModule } from '../module.ts';
import { path } from '../types.ts';

const SIGNS_OF_A_KEY = ['PRIVATE KEY-----', 'client-key-data:'];

export const slurp = defineModule({
  name: 'slurp',
  summary: 'Reads a file, and gives its content in base64.',
  onlyReads: true,
  aliases: { path: 'src' },
  parameters: () => ({ src: path().describe('The file.') }),

  async run({ src }, { host, conceal }) {
    const bytes = await readWhole(host, src);
    if (bytes === 'absent') throw new SlipwayError(`file not found: ${src}`);
    if (bytes === 'directory') throw new SlipwayError(`source is a directory and must be a file: ${src}`);
    const content = bytes.toString('base64');
    // In base64, no mask would know a key by its look.
    if (SIGNS_OF_A_KEY.some((sign) => bytes.includes(sign))) conceal(content);
    return { content, encoding: 'base64', source: src };
  },
});

/** A file's bytes, or why it has none. */
export async function readWhole(host: Host, file: string): Promise<Buffer | 'absent' | 'directory'> {
  try {
    return (await host.read(file)) ?? 'absent';
  } catch (error) {
    if (error instanceof SlipwayError && (await host.stat(file, { follow: true }))?.type === 'directory')
      return 'directory';
    throw error;
  }
}
