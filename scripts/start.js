// Boots the lab, makes it a cluster, and shows its nodes.
import { spawnSync } from 'node:child_process';

function slipway(...args) {
  const { status } = spawnSync(process.execPath, ['bin/slipway.js', ...args], { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

slipway('lab', 'up', '3');
slipway('lab', 'run', 'slipway', 'run', 'playbooks/site.yml');
slipway('lab', 'ssh', 'node1', 'kubectl get nodes --output wide');
console.log('\nThe cluster stays up until `npx slipway lab down`.');
