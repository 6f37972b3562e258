import { SlipwayError } from '../../base/errors.ts';
import { sh } from '../../base/shell-words.ts';
import { ensureFile } from '../../host/ensure.ts';
import { assume, type Probe } from '../../host/probe.ts';
import { bytesSource } from '../../host/source.ts';
import { defineModule } from '../module.ts';
import { text } from '../types.ts';

const ZONES = '/usr/share/zoneinfo';
const LOCAL_TIME = '/etc/localtime';
/** Debian's record of the zone's name. */
const NAME_FILE = '/etc/timezone';

function hasZone(name: string): Probe<boolean> {
  return { script: sh`[ -f ${`${ZONES}/${name}`} ]`, parse: ({ code }) => code === 0, onBare: () => true };
}

export const timezone = defineModule({
  name: 'timezone',
  collection: 'community.general',
  summary: 'Sets the time zone. The hardware clock is never touched.',
  parameters: () => ({
    name: text()
      .refine((name) => /^[\w+-]+(?:\/[\w+-]+)*$/.test(name), 'must be the name of a time zone')
      .describe('The zone, as in `Europe/Lisbon`.'),
  }),

  async run({ name }, { host }) {
    const [target, recorded, isKnown] = await Promise.all([
      host.readLink(LOCAL_TIME),
      host.stat(NAME_FILE),
      host.look(hasZone(name)),
    ]);
    if (target?.endsWith(`/zoneinfo/${name}`)) return {};
    if (!isKnown) {
      throw new SlipwayError(`The host has no time zone ${name}`, {
        mend: `Name one that is in ${ZONES}, or install tzdata.`,
      });
    }
    if (recorded) await ensureFile(host, NAME_FILE, bytesSource(`${name}\n`));
    await host.apply({ kind: 'link', path: LOCAL_TIME, target: `..${ZONES}/${name}` });
    await host.perform({
      kind: 'system',
      summary: `tell systemd of the time zone ${name}`,
      // While it runs, timedated answers with the zone that it read at its start.
      script: 'systemctl try-restart systemd-timedated.service 2>/dev/null || true',
      leaves: [assume(hasZone(name), () => true)],
    });
    return { msg: `Set the time zone to ${name}` };
  },
});
