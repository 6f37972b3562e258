import { getHeapStatistics, setFlagsFromString } from 'node:v8';

const ROOM_BYTES = 96 * 1024 * 1024;

/**
 * V8 counts spent buffers against the room that it gives the heap to grow, and lets 32 MB of them pile up. With a small
 * heap, a transfer would then have it collect everything many times a second.
 */
export function makeRoomForBuffers(): void {
  const percent = Math.ceil((100 * ROOM_BYTES) / getHeapStatistics().used_heap_size);
  setFlagsFromString(`--heap-growing-percent=${Math.max(percent, 100)}`);
}
