import { copy } from './copy/copy.ts';
import { template } from './copy/template.ts';
import { blockinfile } from './edit/blockinfile.ts';
import { lineinfile } from './edit/lineinfile.ts';
import { replace } from './edit/replace.ts';
import { fetch } from './fetch.ts';
import { file } from './file/file.ts';
import { slurp } from './slurp.ts';
import { stat } from './stat.ts';

export const fileModules = [blockinfile, copy, fetch, file, lineinfile, replace, slurp, stat, template];
