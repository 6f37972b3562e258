import type { Status } from '../engine/events.ts';

const CODES = { bold: [1, 22], dim: [2, 22], red: [31, 39], green: [32, 39], yellow: [33, 39], cyan: [36, 39] };

export type Color = keyof typeof CODES;
export type Paint = (color: Color, text: string) => string;

export const STATUS_COLORS: Record<Status, Color> = {
  ok: 'green',
  changed: 'yellow',
  skipped: 'cyan',
  failed: 'red',
  unreachable: 'red',
  unknown: 'yellow',
};

export function palette(isColored: boolean): Paint {
  return (color, text) => {
    const [open, close] = CODES[color];
    return isColored && text ? `\x1b[${open}m${text}\x1b[${close}m` : text;
  };
}
