import { posix } from 'node:path';
import type { Host } from '../../../host/host.ts';
import type { Probe } from '../../../host/probe.ts';
import { TOOLS_PATH } from '../../kubernetes/kubectl.ts';

const LIBEXEC = ['/usr/local/libexec/containerd', '/usr/local/libexec', '/usr/libexec/containerd', '/usr/libexec'];

/** What systemd gives a service. */
export const SYSTEM_PATH = ['/usr/local/sbin', '/usr/local/bin', '/usr/sbin', '/usr/bin', '/sbin', '/bin'];

const searchPath: Probe<string[]> = {
  script: `(${TOOLS_PATH}; printf %s "$PATH")`,
  stable: true,
  onBare: () => SYSTEM_PATH,
  parse: ({ stdout }) => stdout.split(':').filter((folder) => folder.startsWith('/')),
};

/** By `stat` rather than `command -v`, so that a plan finds what it has yet to install. */
export async function findProgram(host: Host, name: string): Promise<{ path?: string; tried: string[] }> {
  const tried = name.startsWith('/')
    ? [name]
    : [...new Set([...LIBEXEC, ...(await host.look(searchPath))])].map((folder) => posix.join(folder, name));
  const found = await Promise.all(tried.map((path) => host.stat(path, { follow: true })));
  return { path: tried[found.findIndex((info) => info?.type === 'file' && (info.mode & 0o111) !== 0)], tried };
}
