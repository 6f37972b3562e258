import { backupInfo } from './backup-info.ts';
import { backupTimer } from './backup-timer.ts';
import { restoreCheck } from './restore/check.ts';
import { restoreEtcdData, restoreEtcdMember } from './restore/etcd-data.ts';
import { restoreKeys } from './restore/keys.ts';
import { restoreKubelet } from './restore/kubelet.ts';
import { restoreNodes } from './restore/nodes.ts';
import { restoreSetAside } from './restore/set-aside.ts';
import { takeBackup } from './take-backup.ts';

export const backupModules = [
  backupInfo,
  backupTimer,
  restoreCheck,
  restoreEtcdData,
  restoreEtcdMember,
  restoreKeys,
  restoreKubelet,
  restoreNodes,
  restoreSetAside,
  takeBackup,
];
