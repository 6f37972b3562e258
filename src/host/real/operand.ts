/** Even after `--`, programs take a lone dash for their input or output, and `cd` for the last directory. */
export function operand(path: string): string {
  return path === '-' ? './-' : path;
}
