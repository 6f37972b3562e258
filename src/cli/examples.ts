import type { Command } from 'commander';

/** By command, as it is typed. */
const EXAMPLES: Record<string, readonly string[]> = {
  '': ['init my-cluster', 'plan site -i inventory', 'run site smoke -i inventory'],
  run: [
    'run site -i inventory',
    'run cluster.yml -i hosts -b -l workers -e @vars.yml',
    'run cluster.yml --syntax-check',
  ],
  plan: ['plan site -i inventory', 'plan site -i inventory --offline', 'plan site -i inventory --out plan.json'],
  init: ['init', 'init my-cluster'],
  verify: ['verify -i inventory', 'verify site -i inventory -l workers --repair'],
  inventory: ['inventory -i inventory --graph', 'inventory -i inventory --host node1 --yaml'],
  exec: [
    'exec all -i inventory -m ping',
    'exec workers -i inventory -a uptime -o',
    "exec masters -i inventory -b -m service -a 'name=kubelet state=restarted'",
  ],
  vault: [
    'vault create secrets.yml',
    'vault encrypt_string --vault-password-file ~/.vault-pass --stdin-name db_password',
  ],
  mirror: [
    'mirror docker.io registry.k8s.io --listen 0.0.0.0:5000',
    'mirror docker.io=https://hub.example.com --tls-cert mirror.crt --tls-key mirror.key',
    'mirror --bundle cluster.tar --listen 10.0.0.5:5000',
  ],
  bundle: ['bundle -i inventory -o cluster.tar', 'run site smoke -i inventory --bundle cluster.tar'],
  package: ['package containerd -i inventory', 'package containerd --format rpm -e arch=arm64 -o packages'],
  lab: ['lab up 3', 'lab down'],
};

/** Ends the help of the program, and of each of its commands, with examples. */
export function addExamples(program: Command): void {
  for (const command of [program, ...program.commands]) {
    const lines = EXAMPLES[command === program ? '' : command.name()];
    if (lines) command.addHelpText('after', examples(lines));
  }
}

export function examples(lines: readonly string[]): string {
  return `\nExamples:\n${lines.map((line) => `  slipway ${line}`).join('\n')}`;
}
