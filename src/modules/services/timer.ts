import { sh } from '../../base/shell-words.ts';
import { ensureAbsent, ensureFile } from '../../host/ensure.ts';
import type { Host } from '../../host/host.ts';
import { bytesSource } from '../../host/source.ts';
import { controlUnit, findUnit, reloadSystemd } from '../../host/systemd.ts';
import { manageUnit } from './manage-unit.ts';

/** A script that systemd runs on a schedule. */
export interface Timer {
  /** Of the script and of both units. */
  readonly name: string;
  readonly description: string;
  /** The unit that it needs. */
  readonly after: string;
}

const pathsOf = ({ name }: Timer) => ({
  program: `/usr/local/sbin/${name}`,
  service: `/etc/systemd/system/${name}.service`,
  timer: `/etc/systemd/system/${name}.timer`,
});

const serviceText = (timer: Timer) => `[Unit]
Description=${timer.description}
After=${timer.after}

[Service]
Type=oneshot
ExecStart=${pathsOf(timer).program}
TimeoutStartSec=1h
Nice=10
`;

const timerText = ({ description }: Timer, schedule: string) => `[Unit]
Description=${description} on a schedule

[Timer]
OnCalendar=${schedule}

[Install]
WantedBy=timers.target
`;

export async function ensureTimer(host: Host, timer: Timer, schedule: string, script: string): Promise<void> {
  const [paths, unit] = [pathsOf(timer), `${timer.name}.timer`];
  await ensureFile(host, paths.program, bytesSource(script), { mode: 0o755 });
  const written = [
    await ensureFile(host, paths.service, bytesSource(serviceText(timer)), { mode: 0o644 }),
    await ensureFile(host, paths.timer, bytesSource(timerText(timer, schedule)), { mode: 0o644 }),
  ];
  // A reload is all that a running timer needs, and one may be owed from a run that died.
  if (written.includes(true) || (await findUnit(host, unit)).properties.NeedDaemonReload === 'yes')
    await reloadSystemd(host);
  await manageUnit(host, unit, { state: 'started', enabled: true });
}

/** The timer's file goes last, since it is what brings the next run here. */
export async function removeTimer(host: Host, timer: Timer): Promise<void> {
  const [paths, unit] = [pathsOf(timer), `${timer.name}.timer`];
  if (!(await host.stat(paths.timer))) return;
  await controlUnit(host, 'stop', unit);
  await controlUnit(host, 'disable', unit);
  for (const path of [paths.program, paths.service, paths.timer]) await ensureAbsent(host, path);
  await reloadSystemd(host);
}

/** What is wrong with a variable's schedule, if anything. Only systemd knows what it takes for a time, so it is asked. */
export async function scheduleFault(host: Host, name: string, schedule: string) {
  const script = sh`systemd-analyze calendar -- ${schedule}`;
  if (!schedule.includes('\n') && (await host.look({ script, parse: ({ code }) => code === 0, onBare: () => true })))
    return undefined;
  return {
    message: `${name} is '${schedule}', which systemd does not take for a time`,
    mend: "Write it as in systemd.time(7): 'daily', or '*-*-* 02:30'.",
  };
}
