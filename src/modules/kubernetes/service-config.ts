import { sh } from '../../base/shell-words.ts';
import { BookkeepingHost } from '../../content/receipts.ts';
import { ensureFile } from '../../host/ensure.ts';
import { bytesSource } from '../../host/source.ts';
import { defineModule, ModuleError } from '../module.ts';
import { integer, text } from '../types.ts';
import { waitUntil } from './health.ts';

const START_SECONDS = 120;

export const serviceConfig = defineModule({
  name: 'service_config',
  collection: 'slipway',
  summary:
    "Sets a service's file, or a line of it, and reloads or restarts the service if it runs. Unlike a handler, that stays owed if the run dies.",
  parameters: () => ({
    service: text().describe('The service.'),
    path: text().describe('Its file. A new one gets mode 0644.'),
    content: text().describe('All that the file is to hold, or with `line_start` one line.'),
    line_start: text().optional().describe('Replace only the line that starts with this, or else add one.'),
    steady: integer().optional().describe('Then wait until the service has kept running for so many seconds.'),
  }),

  async run({ service, path, content, line_start, steady }, { host }) {
    // In /run, since a boot settles the debt too.
    const owed = `/run/slipway-owed.${encodeURIComponent(service)}`;
    const [bytes, wasOwed] = await Promise.all([host.read(path), host.stat(owed)]);
    const current = bytes?.toString();
    if (line_start !== undefined && current === undefined) throw new ModuleError(`${path} does not exist`);
    const wanted = line_start === undefined ? content : withLine(current ?? '', line_start, content);
    if (wanted === current && !wasOwed) return {};

    const books = new BookkeepingHost(host);
    await books.apply({ kind: 'write', path: owed, source: bytesSource(path), mode: 0o600 });
    await ensureFile(host, path, bytesSource(wanted), bytes ? {} : { mode: 0o644 });
    await host.perform({
      kind: 'service',
      summary: `reload or restart ${service}`,
      reason: `${path} changed`,
      script: sh`systemctl try-reload-or-restart -- ${service}`,
    });
    if (steady) {
      const test = sh`systemctl is-active -- ${service} | grep -Ex 'active|inactive'`;
      await waitUntil(host, { summary: `${service} keeps running`, test, steady }, START_SECONDS);
    }
    await books.apply({ kind: 'remove', path: owed });
    return {};
  },
});

function withLine(content: string, start: string, line: string): string {
  const lines = content.match(/.*\n|.+/g)?.map((each) => each.replace(/\n$/, '')) ?? [];
  const index = lines.findLastIndex((each) => each.startsWith(start));
  if (lines[index] === line) return content;
  return `${(index < 0 ? [...lines, line] : lines.with(index, line)).join('\n')}\n`;
}
