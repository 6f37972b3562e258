// Runs the program on the arguments given, and adds the code that V8 compiled on the way to what is saved.
import { writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { codeFile, main, script } from '../bin/precompiled.js';

await main();
// A plan sets this flag, and saved code is only good under the flags that the program starts with.
setFlagsFromString('--heap-growing-percent=0');
writeFileSync(codeFile, script.createCachedData());
