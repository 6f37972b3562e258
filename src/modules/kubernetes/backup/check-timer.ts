import { str } from '../../../template/python/str.ts';
import { scheduleFault } from '../../services/timer.ts';
import { setting } from '../../setting.ts';
import type { NodeSettings } from '../preflight/node-settings.ts';
import type { Unmet } from '../preflight/problem.ts';

export async function checkBackupTimer({ node, variables, reach }: NodeSettings): Promise<Unmet[]> {
  const schedule = node.isControlPlane && setting(variables, 'backup_schedule');
  if (!schedule) return [];
  const fault = await scheduleFault(await reach(), 'backup_schedule', schedule);
  const faults: Unmet[] = fault ? [fault] : [];
  const [keep, folder] = [variables.get('backup_keep'), setting(variables, 'backup_node_dir')];
  if (keep !== undefined && !(Number(keep) >= 1))
    faults.push({ message: `backup_keep is ${str(keep)}`, mend: 'Keep at least 1.' });
  if (folder && !folder.startsWith('/'))
    faults.push({ message: `backup_node_dir is '${folder}'`, mend: 'Give a path that starts with a slash.' });
  return faults;
}
