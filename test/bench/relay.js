// relay.js MILLISECONDS COMMAND...: runs a command while 127.0.0.N:2222 leads to nodeN's sshd over a link with that round trip.
import { spawn } from 'node:child_process';
import { connect, createServer } from 'node:net';

const [roundTrip, program, ...args] = process.argv.slice(2);
const later = (step) => setTimeout(step, Number(roundTrip) / 2);

function carry(from, to) {
  from.on('data', (chunk) => later(() => to.write(chunk)));
  from.on('close', () => later(() => to.end()));
  from.on('error', () => to.destroy());
}

for (const number of [1, 2, 3]) {
  createServer({ noDelay: true }, (near) => {
    const far = connect({ host: `node${number}`, port: 22, noDelay: true });
    carry(near, far);
    carry(far, near);
  }).listen(2222, `127.0.0.${number}`);
}
spawn(program, args, { stdio: 'inherit' }).on('exit', (code) => process.exit(code ?? 1));
