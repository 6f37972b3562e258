import { sh } from '../../../base/shell-words.ts';
import type { Probe } from '../../../host/probe.ts';
import { str } from '../../../template/python/str.ts';
import { setting } from '../../content/setting.ts';
import type { Unmet } from '../preflight/address.ts';
import type { NodeSettings } from '../preflight/node-settings.ts';

function isCalendar(schedule: string): Probe<boolean> {
  return { script: sh`systemd-analyze calendar -- ${schedule}`, parse: ({ code }) => code === 0, onBare: () => true };
}

/** Only systemd knows what it takes for a time, so the node is asked. */
export async function checkSchedule(name: string, { variables, reach }: NodeSettings): Promise<Unmet[]> {
  const schedule = setting(variables, name);
  if (!schedule || (!schedule.includes('\n') && (await (await reach()).look(isCalendar(schedule))))) return [];
  return [
    {
      message: `${name} is '${schedule}', which systemd does not take for a time`,
      mend: "Write it as in systemd.time(7): 'daily', or '*-*-* 02:30'.",
    },
  ];
}

export async function checkBackupTimer(settings: NodeSettings): Promise<Unmet[]> {
  const { node, variables } = settings;
  if (!node.isControlPlane || !setting(variables, 'backup_schedule')) return [];
  const faults = await checkSchedule('backup_schedule', settings);
  const [keep, folder] = [variables.get('backup_keep'), setting(variables, 'backup_node_dir')];
  if (keep !== undefined && !(Number(keep) >= 1))
    faults.push({ message: `backup_keep is ${str(keep)}`, mend: 'Keep at least 1.' });
  if (folder && !folder.startsWith('/'))
    faults.push({ message: `backup_node_dir is '${folder}'`, mend: 'Give a path that starts with a slash.' });
  return faults;
}
