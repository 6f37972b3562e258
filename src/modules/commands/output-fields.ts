import type { Output } from '../../host/host.ts';

/** A command's output as Ansible registers it. */
export function outputFields({ code, stdout, stderr }: Output, { strip } = { strip: true }) {
  const [out = '', err = ''] = [stdout, stderr].map((text) => (strip ? withoutFinalNewlines(text) : text));
  return { rc: code, stdout: out, stderr: err, stdout_lines: linesOf(out), stderr_lines: linesOf(err) };
}

function withoutFinalNewlines(text: string): string {
  let end = text.length;
  while (text[end - 1] === '\n' || text[end - 1] === '\r') end--;
  return text.slice(0, end);
}

function linesOf(text: string): string[] {
  const lines = text.split(text.includes('\r') ? /\r\n|[\r\n]/ : '\n');
  return lines.at(-1) === '' ? lines.slice(0, -1) : lines;
}
