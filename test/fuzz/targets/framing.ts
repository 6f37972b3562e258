import assert from 'node:assert/strict';
import fc from 'fast-check';
import { FrameReader } from '../../../src/host/shell/frames.ts';
import { property, type Target } from '../target.ts';
import { joined, mutated, oneOf, text } from '../text.ts';

const MARKER = 'slipway-0123456789abcdef01234567';

const bytes = fc.uint8Array().map((each) => Buffer.from(each).toString('latin1'));
const nearMarker = fc.nat(MARKER.length - 1).map((length) => MARKER.slice(0, length));
const body = joined(fc.oneof(bytes, nearMarker, fc.constant('\n')), '').filter((each) => !each.includes(MARKER));
const note = oneOf('0 1 255 leftovers reading heartbeat');
const sizes = fc.array(fc.oneof(fc.nat(3), fc.nat(90), fc.nat(70_000))).map((each) => [...each, 1]);

/** Latin-1 stands for bytes. The stream is cut into chunks of these sizes, over and over. */
function read(stream: string, chunkSizes: number[]) {
  const reader = new FrameReader(MARKER);
  const all = Buffer.from(stream, 'latin1');
  for (let start = 0, turn = 0; start < all.length; turn++) {
    const end = start + chunkSizes[turn % chunkSizes.length];
    reader.push(all.subarray(start, end));
    start = end;
  }
  return {
    frames: reader.frames.map((frame) => [frame.body.toString('latin1'), frame.note]),
    unfinished: reader.unfinished().toString('latin1'),
  };
}

export const framing: Target = {
  'frames come back whole': property(
    fc.tuple(fc.array(fc.tuple(body, note)), body, sizes),
    ([frames, unfinished, chunkSizes]) => {
      const stream = frames.map(([content, said]) => `${content}${MARKER} ${said}\n`).join('') + unfinished;
      assert.deepEqual(read(stream, chunkSizes), { frames, unfinished });
    },
  ),
  'chunking changes nothing in a damaged stream': property(
    fc.tuple(mutated(joined(text`${body}${fc.constant(MARKER)} ${note}\n`, ''), `${MARKER} slipway-`), sizes),
    ([stream, chunkSizes]) => assert.deepEqual(read(stream, chunkSizes), read(stream, [stream.length])),
  ),
};
