import { shownUrl } from '../base/url.ts';
import { safeLine } from './text.ts';

export function publicUrl(url: string): string {
  return safeLine(shownUrl(url));
}
