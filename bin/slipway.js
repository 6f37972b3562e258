#!/usr/bin/env node
// Runs and plans use most of the program, which is quickest precompiled. Other commands load only the chunks they need.
const isHeavy = ['run', 'plan'].includes(process.argv[2]);
const { main } = await import(isHeavy ? './precompiled.js' : '../dist/cli.js');
await main();
