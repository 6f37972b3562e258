import { randomBytes } from 'node:crypto';
import { quote, sh } from '../../base/shell-words.ts';
import { succeeded } from '../../host/errors.ts';
import { defineModule } from '../module.ts';
import { choice, path, text } from '../types.ts';
import { attributeFields } from './attributes.ts';

const namePart = () => text().refine((part) => !part.includes('/'), 'must not have a slash in it');

export const tempfile = defineModule({
  name: 'tempfile',
  summary: 'Makes a file or a directory under a new name, which only its owner can use.',
  parameters: () => ({
    state: choice('file', 'directory').default('file').describe('What to make.'),
    path: path().optional().describe('The directory to make it in, if not `$TMPDIR` or /tmp.'),
    prefix: namePart().default('ansible.').describe('The start of its name.'),
    suffix: namePart().default('').describe('The end of its name.'),
  }),

  async run({ state, path, prefix, suffix }, { host }) {
    const name = prefix + randomBytes(4).toString('hex') + suffix;
    // It is a command, since a plan cannot know the name that the run will draw.
    const output = await host.run({
      kind: 'command',
      summary: sh`mktemp ${[...(state === 'file' ? [] : ['-d']), `${prefix}XXXXXXXX${suffix}`]}`,
      script: `CDPATH= cd -- ${path ? quote(path) : `"\${TMPDIR:-/tmp}"`} || exit
        new=\${PWD%/}/${quote(name)}
        umask 077; set -C
        ${state === 'file' ? 'true >"$new"' : 'mkdir "$new"'} && printf %s "$new"`,
    });
    const made = succeeded(output, `make a temporary ${state}`);
    return { path: made, ...(await attributeFields(host, made)) };
  },
});
