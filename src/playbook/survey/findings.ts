import { at, InputErrors, type Origin, SlipwayError } from '../../base/errors.ts';
import { VaultError } from '../../base/vault/envelope.ts';
import type { Warning } from '../../config/config.ts';

export interface Finding {
  readonly error: SlipwayError;
  /** The run will meet it; or it may; or it is only worth knowing. */
  readonly weight: 'certain' | 'possible' | 'notice';
}

/** Each finding once, with the greatest weight that it was given. */
export class Findings {
  private readonly found = new Map<string, Finding>();

  get all(): Finding[] {
    return [...this.found.values()];
  }

  add(errors: readonly SlipwayError[], isCertain: boolean): void {
    for (const error of errors) {
      if (error instanceof InputErrors) this.add(error.errors, isCertain);
      // A run that does not read what is encrypted needs no password.
      else this.keep({ error, weight: isCertain ? 'certain' : error instanceof VaultError ? 'notice' : 'possible' });
    }
  }

  notice(error: SlipwayError): void {
    this.keep({ error, weight: 'notice' });
  }

  /** Gives what `work` gives, or nothing after noting its fault. */
  attempt<T>(origin: Origin, isCertain: boolean, work: () => T): T | undefined {
    try {
      return at(origin, work);
    } catch (error) {
      if (!(error instanceof SlipwayError)) throw error;
      this.add([error], isCertain);
      return undefined;
    }
  }

  private keep(finding: Finding): void {
    const key = JSON.stringify([finding.error.message, finding.error.origin]);
    if (this.found.get(key)?.weight !== 'certain') this.found.set(key, finding);
  }
}

export function asWarning({ error: { message, mend, origin }, weight }: Finding): Warning {
  const outcome = weight === 'possible' ? '; the run fails if it comes to this' : '';
  return { message: `${message}${outcome}.${mend ? ` ${mend}` : ''}`, origin };
}
