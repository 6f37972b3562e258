import { backupInfo } from './backup-info.ts';
import { backupTimer } from './backup-timer.ts';
import { takeBackup } from './take-backup.ts';

export const backupModules = [backupInfo, backupTimer, takeBackup];
