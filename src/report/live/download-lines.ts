import { count, size } from '../units.ts';
import { publicUrl } from '../url.ts';
import type { Download } from './board.ts';
import { bar, type Canvas, cell, widest } from './canvas.ts';

/** A bar for each download. Those that `room` has no line for share the last bar. */
export function downloadLines(downloads: readonly Download[], room: number, canvas: Canvas): string[] {
  if (room < 1) return [];
  const own = downloads.length > room ? room - 1 : room;
  const rows = downloads.slice(0, own).map((download) => ({ ...download, name: fileName(download.url) }));
  const rest = downloads.slice(own);
  const all = rest.length ? [...rows, together(rest, own ? 'more download' : 'download')] : rows;
  const width = widest(
    all.map(({ name }) => name),
    canvas.columns / 2,
  );
  return all.map(({ name, received, total }) => {
    const amount = canvas.paint('dim', total ? `${size(received)} of ${size(total)}` : size(received));
    return `${canvas.paint('cyan', '↓')} ${cell(name, width)}  ${bar(total ? received / total : 0, canvas)}  ${amount}`;
  });
}

function together(downloads: readonly Download[], noun: string) {
  const sum = (field: 'received' | 'total') => downloads.reduce((bytes, each) => bytes + (each[field] ?? 0), 0);
  const total = downloads.every((each) => each.total) ? sum('total') : undefined;
  return { name: count(downloads.length, noun), received: sum('received'), total };
}

function fileName(url: string): string {
  return publicUrl(url).split('/').findLast(Boolean) ?? '';
}
