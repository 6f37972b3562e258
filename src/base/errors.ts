/** A place in one of the user's files. */
export interface Origin {
  readonly file: string;
  readonly line?: number;
}

export interface ErrorDetails {
  readonly origin?: Origin;
  /** What the user can do about it, as a sentence. */
  readonly mend?: string;
  readonly cause?: unknown;
}

/** A fault that the user can mend. It is shown without a stack trace; any other error is a bug in Slipway. */
export class SlipwayError extends Error {
  origin: Origin | undefined;
  readonly mend: string | undefined;

  constructor(message: string, { origin, mend, cause }: ErrorDetails = {}) {
    super(message, { cause });
    this.name = new.target.name;
    this.origin = origin;
    this.mend = mend;
  }
}

/** A file that cannot be parsed, or that says something Slipway does not support. */
export class InputError extends SlipwayError {}

/** Several faults found in one pass, so that the user can mend them all at once. */
export class InputErrors extends InputError {
  constructor(readonly errors: readonly SlipwayError[]) {
    super(errors.map((error) => error.message).join('\n'));
  }
}

/** Runs `work`, and gives `origin` to any user error that has no better one. */
export function at<T>(origin: Origin | undefined, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof SlipwayError) error.origin ??= origin;
    throw error;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of one of Node's system errors, such as ENOENT. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}
