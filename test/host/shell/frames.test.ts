import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FrameReader, newMarker } from '../../../src/host/shell/frames.ts';

test('frames come back whole, however the stream is cut', () => {
  const marker = newMarker();
  const body = fc.oneof(
    fc.uint8Array().map((bytes) => Buffer.from(bytes)),
    fc.nat(marker.length - 1).map((length) => Buffer.from(marker.slice(0, length))),
  );
  const property = fc.property(fc.array(body), fc.integer({ min: 1, max: 90 }), (bodies, size) => {
    const stream = Buffer.concat(bodies.flatMap((bytes, index) => [bytes, Buffer.from(`${marker} ${index}\n`)]));
    const reader = new FrameReader(marker);
    for (let start = 0; start < stream.length; start += size) reader.push(stream.subarray(start, start + size));
    expect(reader.frames).toEqual(bodies.map((bytes, index) => ({ body: bytes, note: String(index) })));
    expect(reader.unfinished()).toHaveLength(0);
  });
  fc.assert(property, { seed: 1 });
});

test("a marker's line may be long, and come in many chunks", () => {
  const reader = new FrameReader('marker');
  const chunk = Buffer.alloc(100, 'x');
  reader.push(Buffer.from('body marker '));
  for (let count = 0; count < 100_000; count++) reader.push(chunk);
  reader.push(Buffer.from('\nnext'));
  expect(reader.frames.map(({ body, note }) => [String(body), note.length])).toEqual([['body ', 10_000_000]]);
  expect(String(reader.unfinished())).toBe('next');
});
