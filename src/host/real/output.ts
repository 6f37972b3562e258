import type { Output } from '../host.ts';
import type { ShellResult } from '../shell/shell.ts';

export function toOutput({ code, stdout, stderr }: ShellResult): Output {
  return { code, stdout: stdout.toString(), stderr: stderr.toString() };
}
