import type { Duplex } from 'node:stream';

/** ssh2 writes each packet in three pieces. This sends all that is written in one go with one system call. */
export function gatherWrites(socket: Duplex): void {
  socket.write = new Proxy(socket.write, {
    apply(write, _, args) {
      if (!socket.writableCorked) {
        socket.cork();
        process.nextTick(() => socket.uncork());
      }
      return Reflect.apply(write, socket, args);
    },
  });
}
