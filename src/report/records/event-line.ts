import type { RunEvent } from '../../engine/events.ts';
import { safeJson } from '../text.ts';
import { publicUrl } from '../url.ts';

const EVENTS_VERSION = 1;

/** An event as one line of JSON. docs/plan.md describes the format. */
export function eventLine(event: RunEvent): string {
  const line = { version: EVENTS_VERSION, time: new Date().toISOString(), ...event, ...publicFields(event) };
  return `${safeJson(JSON.stringify(line))}\n`;
}

function publicFields(event: RunEvent) {
  if (event.type === 'run-end') return { recap: Object.fromEntries(event.recap) };
  return event.type === 'download' ? { url: publicUrl(event.url) } : {};
}
