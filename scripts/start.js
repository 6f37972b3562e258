// Boots the lab, makes it a cluster, and shows its nodes. Where there can be no lab, it shows a plan instead.
import { spawnSync } from 'node:child_process';

const INTERRUPTED = 130;

function attempt(...args) {
  const { status, signal } = spawnSync(process.execPath, ['bin/slipway.js', ...args], { stdio: 'inherit' });
  if (signal === 'SIGINT' || status === INTERRUPTED) process.exit(INTERRUPTED);
  return status ?? 1;
}

function slipway(...args) {
  const status = attempt(...args);
  if (status !== 0) process.exit(status);
}

if (attempt('lab', 'up', '3') === 0) {
  slipway('lab', 'run', 'slipway', 'run', 'playbooks/site.yml');
  slipway('lab', 'ssh', 'node1', 'kubectl get nodes --output wide');
  console.log('\nThe cluster stays up until `npx slipway lab down`.');
} else {
  const plan = ['plan', 'site', '-i', 'inventory/sample', '--offline'];
  console.log(`\nThe lab cannot run here, for the reason above. This needs no lab:\n  npx slipway ${plan.join(' ')}\n`);
  slipway(...plan);
  console.log('\nThat was only a plan, because the lab cannot run here. For real hosts, see docs/own-hosts.md.');
}
