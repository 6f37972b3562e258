/**
 * Thrown in a plan by whatever reads a value that only the run can give, such as a command's output. It passes through
 * templates and modules to the engine, which marks the task "known after apply".
 */
export class Unknown extends Error {
  /** @param waitsFor The task that will settle it. */
  constructor(readonly waitsFor: string) {
    // A plan keeps many of these, and a stack trace would keep alive all that was on the stack.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(`Known after apply: waits for ${waitsFor}`);
    Error.stackTraceLimit = stackTraceLimit;
  }
}
