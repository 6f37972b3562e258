import { InputError } from '../../../base/errors.ts';
import { normalName, parseReference } from '../../../content/registry/reference.ts';

const ID = /^(?:sha256:)?([a-f\d]{12,64})$/;
const SHORT_FOR = '(docker[.]io/(library/)?)?';

/**
 * One expression, for awk, that matches an image's NAME:TAG, NAME@DIGEST, @DIGEST or @ID.
 * @param bare What a name without a tag stands for.
 */
export function expressionFor(patterns: readonly string[], bare: 'latest' | 'every tag'): string {
  return patterns.length === 0 ? '' : `^(${patterns.map((pattern) => alternative(pattern.trim(), bare)).join('|')})$`;
}

function alternative(pattern: string, bare: 'latest' | 'every tag'): string {
  const id = ID.exec(pattern)?.[1];
  if (id) return `@sha256:${id}.*`;
  const hasTag = /[:@][^/]*$/.test(pattern);
  if (pattern.includes('*')) return `${SHORT_FOR}${globOf(pattern)}${hasTag ? '' : '([:@][^/]*)?'}`;
  if (hasTag || bare === 'latest') return literal(normalName(pattern));
  const { registry, repository } = parseReference(pattern);
  return `${literal(`${registry}/${repository}`)}[:@][^/]*`;
}

/** A star never reaches into a digest, whose letters mean nothing. */
function globOf(pattern: string): string {
  if (/^[\w.:/*-]+$/.test(pattern)) return pattern.split('*').map(literal).join('[^@]*');
  throw new InputError(`'${pattern}' is not a pattern for images`, {
    mend: "Write a name with * for any text, as in 'registry.example.com/team/*' or 'nginx:1.*'.",
  });
}

const literal = (text: string) => text.replace(/[.[\]]/g, (sign) => `[${sign}]`);
