import { ended, linesOf } from './lines.ts';

export interface IniEdit {
  /** Left out, it is what comes before the first section. */
  readonly section?: string;
  readonly option?: string;
  readonly values: readonly string[];
  readonly state: 'present' | 'absent';
  readonly exclusive: boolean;
  readonly no_extra_spaces: boolean;
  readonly ignore_spaces: boolean;
  readonly modify_inactive_option: boolean;
}

interface Edited {
  readonly lines: readonly string[];
  readonly msg: string;
}

/** The text after the edit, and what to call the edit if the text differs. */
export function editIni(text: string, edit: IniEdit): { text: string; msg: string } {
  // As with Ansible, a new file starts with an empty line.
  const { lines, msg } = editLines(linesOf(text || '\n').map(ended), edit);
  return { text: lines.join(''), msg };
}

function editLines(lines: readonly string[], edit: IniEdit): Edited {
  const { section, option, state } = edit;
  const header = section ? lines.findIndex((line) => line.trimStart().startsWith(`[${section}]`)) : -1;
  if (section && header < 0) {
    if (state === 'absent') return { lines, msg: 'OK' };
    const msg = option ? 'section and option added' : 'only section added';
    return { lines: [...lines, `[${section}]\n`, ...(option ? wantedLines(option, edit) : [])], msg };
  }
  const next = lines.findIndex((line, index) => index > header && /^(\[|\s+\[[^\]]*\]\s*$)/.test(line));
  const end = next < 0 ? lines.length : next;
  if (!option) {
    if (state === 'present') return { lines, msg: 'OK' };
    return { lines: [...lines.slice(0, Math.max(header, 0)), ...lines.slice(end)], msg: 'section removed' };
  }
  const body = (state === 'present' ? withOption : withoutOption)(lines.slice(header + 1, end), option, edit);
  return { lines: [...lines.slice(0, header + 1), ...body.lines, ...lines.slice(end)], msg: body.msg };
}

function wantedLines(option: string, { values, no_extra_spaces }: IniEdit): string[] {
  if (values.length === 0) return [`${option}\n`];
  return [...new Set(values)].map((value) => `${option}${no_extra_spaces ? '=' : ' = '}${value}\n`);
}

/** What a line sets the option to, if it is about that option. */
function settingIn(line: string, option: string): { value: string; isActive: boolean } | undefined {
  const [lead = '', mark] = /^[ \t]*([#;])?[ \t]*/.exec(line) ?? [];
  if (!line.startsWith(option, lead.length)) return undefined;
  const rest = /^[ \t]*(?:=[ \t]*(.*))?\r?\n$/.exec(line.slice(lead.length + option.length));
  return rest ? { value: rest[1] ?? '', isActive: !mark } : undefined;
}

function withoutOption(lines: readonly string[], option: string, { values, exclusive }: IniEdit): Edited {
  const goes = (line: string) => {
    const setting = settingIn(line, option);
    return setting?.isActive && (exclusive || values.includes(setting.value));
  };
  return { lines: lines.filter((line) => !goes(line)), msg: 'option changed' };
}

/** A line that has a wanted value keeps its place. The option's other lines are reused in order, and the rest are new. */
function withOption(lines: readonly string[], option: string, edit: IniEdit): Edited {
  const settings = lines.flatMap((line, index) => {
    const setting = settingIn(line, option);
    return setting && (setting.isActive || edit.modify_inactive_option) ? [{ ...setting, index }] : [];
  });
  const spare = new Set(settings);
  const result = [...lines];
  const unplaced = wantedLines(option, edit).filter((line) => {
    const value = settingIn(line, option)?.value;
    const same = [...spare].filter((each) => edit.values.length === 0 || each.value === value);
    const place = same.find(({ isActive }) => isActive) ?? same[0];
    if (!place) return true;
    spare.delete(place);
    if (!(edit.ignore_spaces && place.isActive && place.value === value)) result[place.index] = line;
    return false;
  });
  if (edit.exclusive) for (const { index } of spare) result[index] = unplaced.shift() ?? '';
  const afterLastSetting = result.findLastIndex((line) => /^\s*[^\s#;]/.test(line)) + 1;
  result.splice(afterLastSetting, 0, ...unplaced);
  return { lines: result, msg: unplaced.length > 0 ? 'option added' : 'option changed' };
}
