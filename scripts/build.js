// One bundle starts several times faster than hundreds of modules; what a command imports lazily stays a separate chunk.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';

const shared = {
  outdir: 'dist',
  bundle: true,
  // ssh2 tries its optional native add-ons, and does without them.
  external: ['cpu-features', '*.node'],
  // They move to a file of their own, which leaves the code plain ASCII: that is quicker to read, and half the size in memory.
  legalComments: 'linked',
  minifySyntax: true,
  minifyWhitespace: true,
  platform: 'node',
  target: 'node20',
  sourcemap: true,
  logLevel: 'warning',
};

const modules = {
  entryPoints: { cli: 'src/cli/main.ts', api: 'src/api.ts' },
  format: 'esm',
  splitting: true,
  // For the libraries that are CommonJS.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  define: { __dirname: 'import.meta.dirname' },
};

// A function for bin/precompiled.js to call.
const script = {
  entryPoints: { precompiled: 'src/cli/main.ts' },
  format: 'cjs',
  banner: { js: "(function (module, require, scriptUrl, __dirname) { 'use strict';" },
  footer: { js: '})' },
  define: { 'import.meta.url': 'scriptUrl' },
  supported: { 'dynamic-import': false },
};

/** Between them they use most of the code that a run does. Neither reaches a host: the second's proxy ends at once. */
const REHEARSALS = [
  ['plan', 'site', '--offline', '-i', 'inventory/sample/hosts'],
  ['exec', 'all', '-i', 'rehearsal.invalid,', '-m', 'ping', '--ssh-common-args', '-o ProxyCommand=false'],
];

rmSync('dist', { recursive: true, force: true });
await Promise.all([modules, script].map((options) => build({ ...shared, ...options })));
for (const args of REHEARSALS) {
  const env = { PATH: process.env.PATH, HOME: resolve('dist') };
  spawnSync(process.execPath, ['scripts/rehearse.js', ...args], { env, stdio: 'ignore', timeout: 60_000 });
}
