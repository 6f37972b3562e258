import { getent } from './getent.ts';
import { group } from './group.ts';
import { authorizedKey } from './keys/authorized-key.ts';
import { user } from './user/user.ts';

export const accountModules = [user, group, authorizedKey, getent];
