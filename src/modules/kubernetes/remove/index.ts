import { checkRemoval } from './check-removal.ts';
import { deleteNode, drainLeavers, leaveEtcd, leaveGroups } from './leave.ts';

export const removeModules = [checkRemoval, deleteNode, drainLeavers, leaveEtcd, leaveGroups];
