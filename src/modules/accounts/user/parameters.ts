import type { ParametersOf } from '../../module.ts';
import { choice, flag, integer, list, number, path, text } from '../../types.ts';
import { accountName } from '../tool.ts';

export const userParameters = () => ({
  name: accountName().describe('The user.'),
  state: choice('present', 'absent').default('present').describe('Whether the account exists.'),
  uid: integer().optional().describe("The user's id."),
  non_unique: flag().default(false).describe('Allow a `uid` that another user has.'),
  system: flag().default(false).describe('Make a new user a system account.'),
  comment: text().optional().describe('The full name, or another description.'),
  shell: text().optional().describe('The login shell.'),
  group: text().optional().describe('The primary group, which must exist.'),
  groups: list(text()).optional().describe('The other groups; the user leaves any that is not named.'),
  append: flag().default(false).describe('Join `groups`, and leave no group.'),
  home: path().optional().describe('The home directory.'),
  create_home: flag().default(true).describe('Make the home directory if it is missing.'),
  move_home: flag().default(false).describe('When `home` changes, move the old directory there.'),
  skeleton: text().optional().describe('The directory that a new home is copied from.'),
  umask: text()
    .refine((mask) => /^[0-7]{1,4}$/.test(mask), "must be octal, as in '027'")
    .optional()
    .describe('The umask for a new home, where login.defs sets no HOME_MODE.'),
  seuser: text().optional().describe('The SELinux user of a new account.'),
  password: text()
    .refine((hash) => !/[:\n]/.test(hash), 'must be a hash, with no colon or line break in it')
    .optional()
    .describe("The password's hash, as `password_hash` gives it."),
  update_password: choice('always', 'on_create').default('always').describe('When `password` is set.'),
  password_lock: flag().optional().describe('Whether the password is locked; keys work either way.'),
  password_expire_min: integer().optional().describe('The fewest days between two changes of the password.'),
  password_expire_max: integer().optional().describe('The most days that a password lasts.'),
  password_expire_warn: integer().optional().describe('How many days before its end the user is warned.'),
  expires: number().optional().describe('When the account ends, in seconds since 1970; negative for never.'),
  remove: flag().default(false).describe('Remove the home directory with the user.'),
  force: flag().default(false).describe('Remove a user who is logged in, or replace an SSH key.'),
  generate_ssh_key: flag().default(false).describe('Make an SSH key if there is none.'),
  ssh_key_type: text().default('rsa').describe("The key's type."),
  ssh_key_bits: integer().optional().describe("The key's size."),
  ssh_key_file: text().optional().describe("The key's path, from the home directory; `.ssh/id_TYPE` unless given."),
  ssh_key_comment: text().optional().describe("The key's comment."),
  ssh_key_passphrase: text()
    .refine((phrase) => !phrase.includes('\n'), 'must be one line')
    .optional()
    .describe("The key's passphrase."),
});

export type WantedUser = ParametersOf<typeof userParameters>;
