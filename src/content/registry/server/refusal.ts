import { messageOf, SlipwayError } from '../../../base/errors.ts';
import { RegistryError } from '../connection.ts';

/** An error as the distribution spec words it. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    readonly headers: Readonly<Record<string, string>> = {},
  ) {
    super(message);
  }

  get body(): string {
    return JSON.stringify({ errors: [{ code: this.code, message: this.message }] });
  }
}

export function refusalFor(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (!(error instanceof SlipwayError)) return new Refusal(500, 'UNKNOWN', 'The mirror failed; its log says why');
  const status = error instanceof RegistryError ? error.status : undefined;
  // A 401 would ask the client to log in, but it is the mirror's own login that failed.
  if (status === 401 || status === 403) return new Refusal(403, 'DENIED', messageOf(error));
  if (status === 429) return new Refusal(429, 'TOOMANYREQUESTS', messageOf(error));
  return new Refusal(502, 'UNAVAILABLE', messageOf(error));
}
