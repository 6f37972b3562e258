// npm run fuzz [TARGET] [MINUTES]. The minutes are processor time, for each target. SEED=n repeats a run,
// and Ctrl-C ends it early with its summary.
import { randomInt } from 'node:crypto';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { casesOf } from './cases.ts';
import { type Finding, Findings, kindOf, show } from './findings.ts';
import { TARGETS } from './targets.ts';

const SLOW_SECONDS = 2;
const MEMORY_MB = 1024;
/** That of the main thread, where the parsers really run. */
const STACK_MB = 1;

interface Job {
  readonly name: string;
  readonly seed: number;
  /** Shared between the threads: the index of the case that is running, and 1 while it is. */
  readonly progress: Int32Array;
}

let isInterrupted = false;

function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

function work({ name, seed, progress }: Job): void {
  for (const { index, title, input, check } of casesOf(TARGETS[name], seed, progress[0])) {
    progress.set([index, 1]);
    try {
      check(input);
    } catch (error) {
      parentPort?.postMessage({ kind: `${title}: ${kindOf(error)}`, input: show(input) });
    }
    progress[1] = 0;
  }
}

/** Runs cases in a thread until the time is up, or until one has to be stopped, and then says why. */
async function supervise(job: Job, until: number, report: (finding: Finding) => void): Promise<string | undefined> {
  const resourceLimits = { maxOldGenerationSizeMb: MEMORY_MB, stackSizeMb: STACK_MB };
  const worker = new Worker(new URL(import.meta.url), { workerData: job, resourceLimits }).on('message', report);
  let watch: NodeJS.Timeout | undefined;
  let last = { index: -1, seconds: 0 };
  try {
    return await new Promise((resolve, reject) => {
      worker.on('error', (error) => (job.progress[1] ? resolve(error.message) : reject(error)));
      watch = setInterval(() => {
        const [[index, isRunning], seconds] = [job.progress, processorSeconds()];
        if (seconds > until || isInterrupted) resolve(undefined);
        else if (index !== last.index || !isRunning) last = { index, seconds };
        else if (seconds - last.seconds > SLOW_SECONDS) resolve(`Takes more than ${SLOW_SECONDS} s`);
      }, 200);
    });
  } finally {
    clearInterval(watch);
    await worker.terminate();
  }
}

async function fuzz(name: string, minutes: number, seed: number): Promise<void> {
  console.log(`${name}: SEED=${seed}`);
  const [started, startedAt] = [processorSeconds(), Date.now()];
  const progress = new Int32Array(new SharedArrayBuffer(8));
  const findings = new Findings();
  const report = (finding: Finding) => {
    if (findings.add(finding)) console.log(`  new: ${finding.kind}\n      ${finding.input}`);
  };
  for (;;) {
    const stopped = await supervise({ name, seed, progress }, started + minutes * 60, report);
    if (!stopped) break;
    const [{ index, title, input }] = casesOf(TARGETS[name], seed, progress[0]);
    const shown = show(input);
    // With no stack to go by, what the input repeats tells one cause from another.
    report({ kind: `${title}: ${stopped} ${/«.*? × /.exec(shown)?.[0].slice(1, -3) ?? ''}`, input: shown });
    progress.set([index + 1, 0]);
  }
  const [used, passed] = [processorSeconds() - started, (Date.now() - startedAt) / 1000].map(Math.round);
  console.log(
    `${name}: ${progress[0]} cases, ${used} s of processor in ${passed} s, ${findings.size} kinds of finding`,
  );
  for (const line of findings.lines()) console.log(line);
  if (findings.size > 0) process.exitCode = 1;
}

async function main([target = 'all', minutes = '10']: string[]): Promise<void> {
  const names = Object.keys(TARGETS).filter((name) => target === 'all' || target === name);
  const seed = Number(process.env.SEED ?? randomInt(2 ** 30));
  if (names.length > 0 && Number(minutes) > 0 && Number.isInteger(seed)) {
    process.on('SIGINT', () => {
      isInterrupted = true;
    });
    for (const name of names) if (!isInterrupted) await fuzz(name, Number(minutes), seed);
  } else {
    console.error(`Usage: [SEED=n] npm run fuzz [all|${Object.keys(TARGETS).join('|')}] [MINUTES]`);
    process.exitCode = 2;
  }
}

if (isMainThread) await main(process.argv.slice(2));
else work(workerData);
