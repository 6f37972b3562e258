// Lets `npm start` and `npm test` work on a fresh clone: installs when the lock file is new, then builds.
import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';

const modified = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) {
  // The only install scripts compile ssh2's optional add-ons, which takes long and gains little over Node's own ciphers.
  execFileSync('npm', ['ci', '--ignore-scripts', '--include=dev'], { stdio: 'inherit' });
}
await import('./build.js');
