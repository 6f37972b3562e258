import { InputError } from '../../../base/errors.ts';
import { defineModule } from '../../module.ts';
import { choice, flag, list, path, text } from '../../types.ts';
import { attributeFields, fieldsOf } from '../attributes.ts';
import { writeParameters } from '../write.ts';
import { missing, open, save } from './edited-file.ts';
import { editIni } from './ini-text.ts';
import { refuseTogether } from './lines.ts';

const BYTE_ORDER_MARK = /^\ufeff/;

export const iniFile = defineModule({
  name: 'ini_file',
  collection: 'community.general',
  summary: 'Sets or removes an option or a section in an INI file.',
  aliases: { dest: 'path', attr: 'attributes' },
  parameters: () => ({
    path: path().describe('The file.'),
    section: text().optional().describe('The section. Without it, the option comes before the first one.'),
    option: text().optional().describe('The option. Without it, the task is about the whole section.'),
    value: text().optional().describe('Its value.'),
    values: list(text()).optional().describe('Several values, each on a line of its own.'),
    state: choice('present', 'absent').default('present').describe('Whether it is to be there.'),
    exclusive: flag().default(true).describe("Also replace or remove the option's lines with other values."),
    allow_no_value: flag().default(false).describe('Allow an option that is only a name.'),
    no_extra_spaces: flag().default(false).describe('Write no spaces around `=`.'),
    ignore_spaces: flag().default(false).describe('Leave a line alone if only its spaces differ.'),
    modify_inactive_option: flag().default(true).describe('Reuse a line on which the option is commented out.'),
    create: flag().default(true).describe('Make the file if it is missing.'),
    ...writeParameters(),
  }),

  async run(parameters, { host }) {
    const { path, section, option, value, state, allow_no_value, create } = parameters;
    refuseTogether(parameters, 'value', 'values');
    const values = parameters.values ?? (value === undefined ? [] : [value]);
    if (state === 'present' && option && values.length === 0 && !allow_no_value)
      throw new InputError(`The option '${option}' has no value`, { mend: 'Give `value`, or set `allow_no_value`.' });
    const file = await open(host, path);
    if (!file.info && !create) throw missing(`Destination ${path}`);

    const old = file.text.replace(BYTE_ORDER_MARK, '');
    const edited = editIni(old, { ...parameters, section: section?.trim(), option: option?.trim(), values });
    const isSame = edited.text === (old || '\n');
    if (isSame && !file.info) return { path, msg: 'OK' };
    const saved = await save(host, file, isSame ? file.text : edited.text, edited.msg, parameters);
    const fields = saved.msg === '' ? fieldsOf(file.info) : await attributeFields(host, file.path);
    return { path, ...fields, backup_file: saved.backup_file, msg: isSame ? 'OK' : edited.msg };
  },
});
