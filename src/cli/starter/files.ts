import { readFile } from 'node:fs/promises';
import { create } from 'tar';
import manifest from '../../../package.json' with { type: 'json' };
import { packagePath } from '../../base/paths.ts';

export interface StarterFile {
  readonly path: string;
  content(): string | Promise<Buffer>;
  /** What a file of the user's own must hold in its place. */
  readonly needs?: { readonly text: string; readonly described: string };
}

const TARBALL = `vendor/${manifest.name}-${manifest.version}.tgz`;

const ANSIBLE_CFG = `[defaults]
inventory = inventory/hosts

[ssh_connection]
# Commit known_hosts, so that every machine that runs this project trusts the same host keys.
ssh_common_args = -o UserKnownHostsFile=known_hosts
`;

const GITIGNORE = `# The cluster's admin kubeconfig
.kube/
# Backups, which hold every secret of the cluster
backups/
node_modules/
reports/
`;

const PACKAGE = { private: true, dependencies: { [manifest.name]: `file:${TARBALL}` } };

const shipped = (path: string) => () => readFile(packagePath(path));

export const STARTER_FILES: readonly StarterFile[] = [
  { path: 'inventory/hosts', content: shipped('inventory/sample/hosts') },
  { path: 'inventory/group_vars/all.yml', content: shipped('inventory/sample/group_vars/all.yml') },
  {
    path: 'ansible.cfg',
    content: () => ANSIBLE_CFG,
    needs: { text: 'inventory', described: '`inventory = inventory/hosts` under [defaults]' },
  },
  {
    path: '.gitignore',
    content: () => GITIGNORE,
    needs: { text: '.kube', described: 'the line `.kube/`, or the admin kubeconfig gets committed' },
  },
  {
    path: 'package.json',
    content: () => `${JSON.stringify(PACKAGE, null, 2)}\n`,
    needs: { text: `"${manifest.name}"`, described: `Slipway: \`npm install ./${TARBALL}\`` },
  },
  { path: 'Jenkinsfile', content: shipped('Jenkinsfile') },
  { path: TARBALL, content: packSlipway },
];

/** This very Slipway as an npm package, so that an agent runs the same one, whatever a registry has under its name. */
function packSlipway(): Promise<Buffer> {
  const filter = (path: string) => !path.endsWith('.map');
  const options = { cwd: packagePath(), prefix: 'package', gzip: true, portable: true, filter };
  return create(options, [
    'package.json',
    'LICENSE',
    ...manifest.files.filter((path) => !path.startsWith('!')),
  ]).concat();
}
