import { safeLine } from './text.ts';

/** A URL without its login and its query, either of which may be a secret. */
export function publicUrl(url: string): string {
  return safeLine(url.replace(/\/\/[^/]*@/, '//').replace(/[?#].*/s, ''));
}
