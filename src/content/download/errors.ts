import { type ErrorDetails, SlipwayError } from '../../base/errors.ts';
import { shownUrl } from '../../base/url.ts';
import type { Request } from '../../host/change.ts';

interface Fault extends ErrorDetails {
  readonly status?: number;
  /** How the URL's own origin asks for a login. */
  readonly challenge?: string;
  /** It may be gone at the next try. */
  readonly mayPass?: boolean;
}

export class DownloadError extends SlipwayError {
  readonly status: number | undefined;
  readonly challenge: string | undefined;
  readonly mayPass: boolean;

  constructor({ url }: Request, reason: string, { status, challenge, mayPass = false, ...details }: Fault = {}) {
    super(`Cannot download ${shownUrl(url)}: ${reason}`, details);
    this.status = status;
    this.challenge = challenge;
    this.mayPass = mayPass;
  }
}

export function wrongDigest(request: Request, algorithm: string, found: string, expected: string): DownloadError {
  return new DownloadError(request, `its ${algorithm} is ${found}, not ${expected}`, {
    mend: 'Check that the digest is the one for this version and architecture. If it is, do not trust this source.',
  });
}

export function statusMend(status: number | undefined): string | undefined {
  return status === 404 ? 'Check the version, the architecture and the file name.' : undefined;
}
