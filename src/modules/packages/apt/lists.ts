import { sh } from '../../../base/shell-words.ts';
import { Unknown } from '../../../base/unknown.ts';
import type { Host } from '../../../host/host.ts';
import { assume, type Probe } from '../../../host/probe.ts';
import type { ModuleContext, ParametersOf } from '../../module.ts';
import { integer } from '../../types.ts';
import { lockTimeout, performInTurn, UNATTENDED } from './lock.ts';

export const updateParameters = () => ({
  update_cache_retries: integer().default(3).describe('How often to retry a list that cannot be fetched.'),
  update_cache_retry_max_delay: integer().default(12).describe('The longest pause between those tries, in seconds.'),
  lock_timeout: lockTimeout(),
});

const LISTS = '/var/lib/apt/lists';

/** Seconds since the package lists were updated. */
export const listsAge: Probe<number> = {
  script: `date +%s; set -- ${LISTS}/*Release; [ -e "$1" ] && stat -c %Y /var/lib/apt/periodic/update-success-stamp ${LISTS}`,
  onBare: () => Number.POSITIVE_INFINITY,
  parse({ stdout }) {
    const [now = 0, ...times] = stdout.trim().split('\n').map(Number);
    return now - Math.max(...times);
  },
};

/** When the lists last changed, in seconds since 1970. */
export async function listsTime(host: Host): Promise<number> {
  return Math.floor((await host.stat(LISTS))?.mtime ?? 0);
}

/** Looks at nothing. It stands for what the lists say, which no plan knows once it has passed over an update. */
const listsContent: Probe<void> = { script: ': the package lists', stable: true, onBare() {}, parse() {} };

/** For a conclusion that fresher lists could overturn, such as that nothing needs an upgrade. */
export const relyOnLists = (host: Host) => host.look(listsContent);

export async function updateLists(context: ModuleContext, given: ParametersOf<typeof updateParameters>): Promise<void> {
  const settings = [
    // Otherwise a list that cannot be fetched or trusted is only a warning.
    'APT::Update::Error-Mode=any',
    `Acquire::Retries=${given.update_cache_retries}`,
    `Acquire::Retries::Delay::Maximum=${given.update_cache_retry_max_delay}`,
  ];
  const script = `${UNATTENDED} ${sh`apt-get -q ${settings.flatMap((setting) => ['-o', setting])} update`}`;
  const leaves = [
    assume(listsAge, () => 0),
    assume(listsContent, () => {
      throw new Unknown('the update of the package lists');
    }),
  ];
  const summary = 'update the package lists';
  await performInTurn(context, { kind: 'package', summary, script, leaves }, given.lock_timeout);
}
