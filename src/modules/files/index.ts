import { archive } from './archive/archive.ts';
import { copy } from './copy/copy.ts';
import { template } from './copy/template.ts';
import { blockinfile } from './edit/blockinfile.ts';
import { iniFile } from './edit/ini-file.ts';
import { lineinfile } from './edit/lineinfile.ts';
import { replace } from './edit/replace.ts';
import { fetch } from './fetch.ts';
import { file } from './file/file.ts';
import { find } from './find.ts';
import { git } from './git/git.ts';
import { slurp } from './slurp.ts';
import { stat } from './stat.ts';
import { tempfile } from './tempfile.ts';

export const fileModules = [
  archive,
  blockinfile,
  copy,
  fetch,
  file,
  find,
  git,
  iniFile,
  lineinfile,
  replace,
  slurp,
  stat,
  tempfile,
  template,
];
