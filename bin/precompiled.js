// Node 20 caches no compiled modules, so the build also makes the program one script, and saves V8's code for that.
import { createRequire } from 'node:module';

// Importing a built-in module would load all its lazy parts too.
const require = createRequire(import.meta.url);
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { setFlagsFromString } = require('node:v8');
const { Script } = require('node:vm');

// Node 20's V8 optimises so eagerly that a short run never earns the work back. Later ones lack this flag.
if (process.versions.v8.startsWith('11.3.')) setFlagsFromString('--interrupt-budget=1000000');

const dist = join(import.meta.dirname, '../dist');
const filename = join(dist, 'precompiled.js');
export const codeFile = join(dist, 'precompiled.v8');

// V8 ignores code that was saved by another version or under other flags, and compiles the source.
const cachedData = existsSync(codeFile) ? readFileSync(codeFile) : undefined;
export const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData });

const program = {};
script.runInThisContext()(program, require, pathToFileURL(filename).href, dist);
export const { main } = program.exports;
