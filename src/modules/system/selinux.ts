import { InputError, SlipwayError } from '../../base/errors.ts';
import { replaceFile } from '../../host/ensure.ts';
import { assume, type Probe } from '../../host/probe.ts';
import { bytesSource } from '../../host/source.ts';
import { ended } from '../files/edit/lines.ts';
import { locate } from '../files/real-path.ts';
import { defineModule, type ModuleContext } from '../module.ts';
import { sbin } from '../sbin.ts';
import { choice, flag, path, text } from '../types.ts';

const STATES = ['enforcing', 'permissive', 'disabled'] as const;
type State = (typeof STATES)[number];

const ENFORCE = '/sys/fs/selinux/enforce';

const runningState: Probe<State> = {
  script: `exec cat ${ENFORCE}`,
  parse: ({ code, stdout }) => (code !== 0 ? 'disabled' : stdout.trim() === '1' ? 'enforcing' : 'permissive'),
  onBare: ({ system }) => (system.family === 'RedHat' ? 'enforcing' : 'disabled'),
};

/** Undefined where there is no grubby. */
const isOffAtBoot: Probe<boolean | undefined> = {
  script: sbin('grubby', '--info=ALL'),
  parse: ({ code, stdout }) =>
    code === 0 ? (stdout.match(/^args=.*/gm) ?? []).some((line) => /[" ]selinux=0\b/.test(line)) : undefined,
};

export const selinux = defineModule({
  name: 'selinux',
  collection: 'ansible.posix',
  summary: "Sets SELinux's mode and policy. It fails on a host that has no SELinux configuration.",
  aliases: { conf: 'configfile', file: 'configfile' },
  parameters: () => ({
    state: choice(...STATES).describe('The mode. Into and out of `disabled` takes a reboot.'),
    policy: text().optional().describe('The policy, such as `targeted`; needed unless the state is `disabled`.'),
    configfile: path().default('/etc/selinux/config').describe('The configuration file.'),
    update_kernel_param: flag()
      .default(false)
      .describe("Also set `selinux=0` on the kernel's command line, or drop it."),
  }),

  async run({ state, configfile, update_kernel_param, ...given }, context) {
    const { host } = context;
    const [bytes, running] = await Promise.all([host.read(configfile), host.look(runningState)]);
    if (!bytes) {
      throw new SlipwayError(`Unable to find file ${configfile}`, {
        mend: "Install the SELinux policy, or add `when: ansible_selinux.status == 'enabled'`.",
      });
    }
    if (state !== 'disabled' && !given.policy) throw new InputError("Policy is required if state is not 'disabled'");
    let config = bytes.toString();
    const [oldState, oldPolicy] = [settingIn(config, 'SELINUX'), settingIn(config, 'SELINUXTYPE')];
    const policy = given.policy || oldPolicy;
    const said = [];
    if (policy && policy !== oldPolicy) {
      if (!(await host.stat(`/etc/selinux/${policy}/policy`))) {
        throw new SlipwayError(`Policy ${policy} does not exist in /etc/selinux/`);
      }
      config = withSetting(config, 'SELINUXTYPE', policy);
      said.push(`SELinux policy configuration in '${configfile}' changed from '${oldPolicy}' to '${policy}'`);
    }
    said.push(...(await ensureRunning(context, running, state)));
    if (state !== oldState) {
      config = withSetting(config, 'SELINUX', state);
      said.push(`Config SELinux state changed from '${oldState}' to '${state}'`);
    }
    if (config !== bytes.toString()) {
      // /etc/sysconfig/selinux is a link, and must stay one.
      const { path: file, info } = await locate(host, configfile, { follow: true });
      await replaceFile(host, file, info, bytesSource(config));
    }
    if (update_kernel_param) await ensureKernelParameter(context, state === 'disabled');
    const reboot_required = (running === 'disabled') !== (state === 'disabled');
    return { msg: said.join(', '), configfile, policy: policy ?? null, state, reboot_required };
  },
});

const lineOf = (name: string) => new RegExp(`^${name}=(.*)$`, 'gm');
const settingIn = (config: string, name: string) => lineOf(name).exec(config)?.[1]?.trim();

function withSetting(config: string, name: string, value: string): string {
  const line = `${name}=${value}`;
  return lineOf(name).test(config) ? config.replace(lineOf(name), () => line) : `${config && ended(config)}${line}\n`;
}

/** Comes as near to the state as a running kernel can, and says what it did. */
async function ensureRunning({ host, warn }: ModuleContext, running: State, state: State): Promise<string[]> {
  if (running === state) return [];
  if (running === 'disabled' || state === 'disabled') warn(`SELinux will be ${state} only after a reboot.`);
  const reachable = state === 'disabled' ? 'permissive' : state;
  if (running === 'disabled' || running === reachable) return [];
  await host.perform({
    kind: 'system',
    summary: `make SELinux ${reachable}`,
    script: `printf ${Number(reachable === 'enforcing')} >${ENFORCE}`,
    leaves: [assume(runningState, () => reachable)],
  });
  return state === 'disabled' ? [] : [`SELinux state changed from '${running}' to '${state}'`];
}

async function ensureKernelParameter({ host, warn }: ModuleContext, isOff: boolean): Promise<void> {
  const current = await host.look(isOffAtBoot);
  if (current === undefined) return warn("grubby is missing, so the kernel's command line stays as it is.");
  if (current === isOff) return;
  await host.perform({
    kind: 'system',
    summary: `${isOff ? 'add' : 'remove'} the kernel parameter selinux=0`,
    script: sbin('grubby', '--update-kernel=ALL', isOff ? '--args' : '--remove-args', 'selinux=0'),
    leaves: [assume(isOffAtBoot, () => isOff)],
  });
}
