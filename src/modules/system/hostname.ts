import { sh } from '../../base/shell-words.ts';
import { replaceFile } from '../../host/ensure.ts';
import { assume } from '../../host/probe.ts';
import { bytesSource } from '../../host/source.ts';
import { nameFacts } from '../facts/names.ts';
import { snapshotProbe } from '../facts/probe.ts';
import { Snapshot } from '../facts/snapshot.ts';
import { defineModule } from '../module.ts';
import { choice, text } from '../types.ts';

const AT_BOOT = '/etc/hostname';
const RUNNING = '/proc/sys/kernel/hostname';

export const hostname = defineModule({
  name: 'hostname',
  summary: "Sets the host's name, now and for later boots. /etc/hosts stays as it is.",
  parameters: () => ({
    name: text()
      .refine((name) => /^\w[\w.-]{0,63}$/.test(name), 'must be 1 to 64 letters, digits, dots and hyphens')
      .describe('The name.'),
    use: choice('systemd', 'debian', 'redhat', 'alpine', 'sles', 'generic')
      .optional()
      .describe('The kind of system. On all of these the name is kept in /etc/hostname.'),
  }),

  async run({ name }, { host }) {
    const facts = snapshotProbe();
    const [before, saved] = await Promise.all([host.look(facts), host.read(AT_BOOT)]);
    const isRunning = before.file(RUNNING) === name;
    if (!isRunning) {
      await host.perform({
        kind: 'system',
        summary: `set the host name to ${name}`,
        script: sh`if command -v hostname >/dev/null; then hostname ${name}; else echo ${name} >${RUNNING}; fi`,
        leaves: [
          assume(
            facts,
            ({ files, sections, stated }) => new Snapshot(new Map(files).set(RUNNING, name), sections, stated),
          ),
        ],
      });
    }
    if (/^[^#\s]+/m.exec(String(saved ?? ''))?.[0] !== name) {
      // In a container the file is a mount point.
      await replaceFile(host, AT_BOOT, await host.stat(AT_BOOT), bytesSource(`${name}\n`), {
        mode: 0o644,
        mayOverwrite: true,
      });
    }
    const names = Object.entries(nameFacts(isRunning ? before : await host.look(facts)));
    return { name, ansible_facts: Object.fromEntries(names.map(([fact, value]) => [`ansible_${fact}`, value])) };
  },
});
