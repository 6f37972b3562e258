import { allowOptions, type Builtins, takes } from '../builtin.ts';
import { fail } from '../errors.ts';
import { truthy } from '../python/compare.ts';
import { allMatches, compileRegex, escapeRegex, groupOf, substitute } from '../python/regex.ts';
import { str } from '../python/str.ts';
import { asInt, asText, tuple } from '../python/types.ts';
import type { Value } from '../value.ts';

export function regexOf(pattern: Value, ignoreCase: Value = false, multiline: Value = false): RegExp {
  return compileRegex(asText(pattern), { ignoreCase: truthy(ignoreCase), multiline: truthy(multiline) });
}

export const REGEX_FILTERS: Builtins = {
  regex_replace: takes(
    'pattern? replacement? ignorecase? multiline? count? mandatory_count?',
    (value, pattern = '', replacement = '', ignoreCase = false, multiline = false, most = 0, wanted = 0) => {
      const { text, count } = substitute(
        regexOf(pattern, ignoreCase, multiline),
        asText(replacement),
        str(value),
        asInt(most),
      );
      return wanted && wanted !== count ? fail(`The pattern matched ${count} times, not ${str(wanted)}`) : text;
    },
  ),
  regex_search(value, { name, args: [pattern = null, ...references], kwargs }) {
    allowOptions(name, kwargs, ['ignorecase', 'multiline']);
    const match = regexOf(pattern, kwargs.get('ignorecase'), kwargs.get('multiline')).exec(str(value));
    if (!match || references.length === 0) return match?.[0] ?? null;
    return references.map((reference) => {
      const [, number, label = ''] =
        /^\\(?:(\d+)|g<(\w+)>)/.exec(str(reference)) ?? fail("Name a group as '\\1' or '\\g<name>'");
      return groupOf(match, number ?? label) ?? null;
    });
  },
  regex_findall: takes('regex multiline? ignorecase?', (value, pattern, multiline = false, ignoreCase = false) => {
    return allMatches(regexOf(pattern, ignoreCase, multiline), str(value)).map(([whole, ...groups]) => {
      const texts = groups.map((group) => group ?? '');
      return texts.length > 1 ? tuple(texts) : (texts[0] ?? whole);
    });
  }),
  regex_escape: takes('re_type?', (value, flavour = 'python') => {
    if (flavour === 'posix_basic') return str(value).replace(/[\].[^$*\\]/g, '\\$&');
    return flavour === 'python' ? escapeRegex(str(value)) : fail('re_type must be python or posix_basic');
  }),
};
