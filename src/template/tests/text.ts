import { isIP } from 'node:net';
import { plain, takes } from '../builtin.ts';
import { fail } from '../errors.ts';
import { Network } from '../filters/network.ts';
import { regexOf } from '../filters/regex.ts';
import { splitUrl } from '../filters/web.ts';
import { contains } from '../python/compare.ts';
import { str } from '../python/str.ts';
import type { Value } from '../value.ts';
import type { Test, Tests } from './values.ts';

function matching(defaultType: string): Test {
  return takes(
    'pattern? ignorecase? multiline? match_type?',
    (value, pattern = '', ignoreCase = false, multiline = false, type = defaultType) => {
      const regex = regexOf(pattern, ignoreCase, multiline);
      if (type === 'fullmatch') return new RegExp(`^(?:${regex.source})$`, regex.flags).test(str(value));
      if (type === 'match') return regex.exec(str(value))?.index === 0;
      return type === 'search' ? regex.test(str(value)) : fail('match_type must be search, match or fullmatch');
    },
  );
}

function isUri(value: Value, schemes: Value = null): boolean {
  const scheme = splitUrl(str(value)).get('scheme') ?? '';
  return scheme !== '' && (schemes === null || contains(schemes, scheme));
}

export const TEXT_TESTS: Tests = {
  match: matching('match'),
  search: matching('search'),
  regex: matching('search'),
  uri: takes('schemes?', isUri),
  url: takes('schemes?', (value, schemes = null) => isUri(value, schemes) && /^file:|^[^:]+:\/\/[^/]/.test(str(value))),
  urn: plain((value) => isUri(value, ['urn'])),
  ip: plain((value) => Network.parse(value) !== undefined),
  ipv4: plain((value) => Network.parse(value)?.version === 4),
  ipv6: plain((value) => Network.parse(value)?.version === 6),
  ip_address: plain((value) => isIP(str(value)) !== 0),
  ipv4_address: plain((value) => isIP(str(value)) === 4),
  ipv6_address: plain((value) => isIP(str(value)) === 6),
  in_network: takes('network', (value, network) => {
    const [inner, outer] = [Network.parse(value), Network.parse(network)];
    return Boolean(inner && outer?.covers(inner));
  }),
};
