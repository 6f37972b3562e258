import { posix } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { ensureDirectory, replaceFile } from '../../host/ensure.ts';
import { CommandError } from '../../host/errors.ts';
import type { Host } from '../../host/host.ts';
import { bytesSource } from '../../host/source.ts';
import { locate } from '../files/real-path.ts';
import { defineModule, type ModuleContext } from '../module.ts';
import { choice, flag, path, text, toBoolean } from '../types.ts';
import { checkSettingName, isSameValue, isSettingName, kernelSetting, setKernelSetting } from './kernel-setting.ts';
import { settingsOf, withSetting } from './sysctl-file.ts';

export const sysctl = defineModule({
  name: 'sysctl',
  collection: 'ansible.posix',
  summary: 'Sets a kernel setting, in a file and in the running kernel.',
  aliases: { key: 'name', val: 'value' },
  parameters: () => ({
    name: text().describe('The setting, as in `net.ipv4.ip_forward`.'),
    value: text().optional().describe('Its value.'),
    state: choice('present', 'absent').default('present').describe('Whether the file has it.'),
    sysctl_file: path().default('/etc/sysctl.conf').describe('The file.'),
    reload: flag().default(true).describe('On a change, apply the file. Another key in it that fails is a warning.'),
    sysctl_set: flag().default(false).describe('Set it in the running kernel even without `reload`.'),
    ignoreerrors: flag().default(false).describe('Do not fail if the kernel lacks or refuses it.'),
  }),

  async run({ state, sysctl_file, reload, sysctl_set, ignoreerrors, ...given }, context) {
    const { host } = context;
    const name = given.name.trim();
    checkSettingName(name);
    const value = state === 'present' ? normalValue(given.value) : undefined;
    const [bytes, running] = await Promise.all([host.read(sysctl_file), host.look(kernelSetting(name))]);
    const before = bytes?.toString() ?? '';
    const after = withSetting(before, name, value);
    const mustWrite = settingsOf(before).get(name) !== value;
    const mustSet = value !== undefined && (reload || sysctl_set) && !isSameValue(running, value);

    // The kernel comes first, so that a value which it refuses is not kept for the next boot.
    if (mustSet && ignoreerrors) await setOrWarn(context, name, value);
    else if (mustSet) await host.perform(setKernelSetting(name, value));
    if (mustWrite) await writeThroughLinks(host, sysctl_file, after);
    if (reload && (mustWrite || mustSet)) await applyOthers(context, after, name);
    return {};
  },
});

function normalValue(value: string | undefined): string {
  if (!value?.trim()) throw new InputError("The sysctl module needs the parameter 'value'");
  if (value.trim().includes('\n')) throw new InputError("The parameter 'value' of sysctl must be one line");
  const truth = toBoolean(value);
  return truth === undefined ? value.trim() : String(Number(truth));
}

/** /etc/sysctl.d/99-sysctl.conf is often a link to /etc/sysctl.conf, and must stay one. */
async function writeThroughLinks(host: Host, file: string, content: string): Promise<void> {
  const { path, info } = await locate(host, file, { follow: true });
  if (!info) await ensureDirectory(host, posix.dirname(path));
  await replaceFile(host, path, info, bytesSource(content));
}

async function applyOthers(context: ModuleContext, file: string, done: string): Promise<void> {
  const others = [...settingsOf(file)].filter(([key]) => key !== done && isSettingName(key));
  const running = await Promise.all(others.map(([key]) => context.host.look(kernelSetting(key))));
  for (const [index, [key, value]] of others.entries()) {
    if (!isSameValue(running[index], value)) await setOrWarn(context, key, value);
  }
}

async function setOrWarn({ host, warn }: ModuleContext, key: string, value: string): Promise<void> {
  try {
    await host.perform(setKernelSetting(key, value));
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    warn(`${error.message}: ${error.output.stderr.trim()}`);
  }
}
