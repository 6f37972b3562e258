import { SlipwayError } from '../../../base/errors.ts';
import { text } from '../../types.ts';
import type { Login } from './pull.ts';

/** The longest line that a terminal takes. */
const MOST_PASSWORD_BYTES = 4095;

export const loginParameters = () => ({
  username: text()
    .refine((name) => /^[^:]+$/.test(name), 'must be a name without a colon')
    .optional()
    .describe('Whom to log in to the registry as.'),
  password: text().optional().describe('Their password or token. It reaches no command line and no file.'),
});

export function loginOf({ username, password }: Partial<Login>): Login | undefined {
  if (username === undefined && password === undefined) return undefined;
  if (!username || !password) throw new SlipwayError('A login takes both `username` and `password`');
  if (/\p{Cc}/u.test(password) || Buffer.byteLength(password) > MOST_PASSWORD_BYTES) {
    throw new SlipwayError(`The password must be one line of at most ${MOST_PASSWORD_BYTES} bytes`, {
      mend: 'If it ends in a line break, pass it through `trim`.',
    });
  }
  return { username, password };
}
