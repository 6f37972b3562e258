// npm run bench -- [--runs N] [--ansible-runs N] [--mitogen-runs N] [PART...]. docs/performance.md says what each part measures.
import { existsSync, rmSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { lab } from '../cluster/support/lab.ts';
import { cluster, compareWithPeers, site, tasks } from './against-peers.ts';
import { delay } from './delay.ts';
import { work } from './measure.ts';
import { Results } from './results.ts';
import { compareScales, fleet, grow, help, offline, upload } from './scale.ts';

const REPEATED = { tasks, cluster, site };
const ONCE = { delay, grow, fleet, upload, offline, help };
const NEEDED = ['/usr/bin/time', '/usr/bin/ansible-playbook', '/usr/lib/python3/dist-packages/ansible_mitogen'];

const count = { type: 'string' } as const;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { ...count, default: '3' }, 'ansible-runs': count, 'mitogen-runs': count },
});
const unknown = positionals.find((name) => !(name in REPEATED || name in ONCE));
if (unknown)
  throw new Error(`There is no part '${unknown}'. Choose from: ${Object.keys({ ...REPEATED, ...ONCE }).join(', ')}.`);
if (!NEEDED.every(existsSync)) throw new Error('The benchmark needs: apt-get install time ansible ansible-mitogen');

const results = new Results();
const runsOf = (runner) => Number(values[`${runner.toLowerCase()}-runs`] ?? values.runs);
try {
  for (let round = 0; round < Number(values.runs); round++) {
    const runners = ['Slipway', 'Mitogen', 'Ansible'].filter((runner) => round < runsOf(runner));
    const parts = Object.entries({ ...REPEATED, ...(round === 0 && ONCE) });
    for (const [name, part] of parts)
      if (positionals.length === 0 || positionals.includes(name)) await part({ results, runners });
  }
} finally {
  compareWithPeers(results);
  compareScales(results);
  console.log(`${results}`);
  rmSync(work, { recursive: true });
  await lab.down();
}
