import type { ParametersOf } from '../../module.ts';
import { flag, integer, mode, path, text } from '../../types.ts';
import type { Login } from './login.ts';

/** Git would take it for an option. */
const operand = () => text().refine((word) => !word.startsWith('-'), 'must not start with a dash');

export const gitParameters = () => ({
  repo: operand().describe("The repository's address."),
  dest: path().optional().describe('The directory to check it out in.'),
  version: operand().default('HEAD').describe("A branch, a tag, a commit, or `HEAD` for the repository's own branch."),
  remote: operand().default('origin').describe('What the clone calls the repository.'),
  refspec: operand().optional().describe('More to fetch, for a commit that no branch or tag leads to.'),
  depth: integer().optional().describe('Fetch only this many commits.'),
  single_branch: flag().default(false).describe('Clone no other branch.'),
  bare: flag().default(false).describe('Keep no working tree.'),
  recursive: flag().default(true).describe('Check out the submodules too.'),
  force: flag().default(false).describe('Discard changes to tracked files.'),
  clone: flag().default(true).describe('Clone if there is no clone yet.'),
  update: flag().default(true).describe('Bring a clone that is there up to date.'),
  reference: path().optional().describe('A repository on the host to borrow objects from.'),
  key_file: path().optional().describe('The private key on the host that ssh logs in with.'),
  accept_hostkey: flag().default(false).describe("Do not check the server's host key."),
  accept_newhostkey: flag().default(false).describe("Accept the server's host key if none is known for it."),
  ssh_opts: text().optional().describe('More options for ssh.'),
  executable: path().default('git').describe('The git program.'),
  umask: mode()
    .refine((mask) => typeof mask === 'number', 'must be in octal')
    .optional()
    .describe('The umask for the files that git makes.'),
});

/** The login that was written in `repo` is apart from it. */
export type GitParameters = ParametersOf<typeof gitParameters> & { readonly login?: Login };
