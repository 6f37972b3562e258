import { InputError } from '../../base/errors.ts';
import { sh } from '../../base/shell-words.ts';
import type { Action } from '../../host/change.ts';
import { assume, type Probe } from '../../host/probe.ts';

/** In a key with dots between its parts, a slash stands for a dot, as in the device `eth0/100`. */
export function settingPath(key: string): string {
  const isDotted = /^[^/]*\./.test(key);
  return `/proc/sys/${isDotted ? key.replace(/[./]/g, (mark) => (mark === '.' ? '/' : '.')) : key}`;
}

export const isSettingName = (key: string) => /^\w[^\s=*]*$/.test(key) && !settingPath(key).split('/').includes('..');

export function checkSettingName(key: string): void {
  if (!isSettingName(key)) throw new InputError(`'${key}' is not the name of a kernel setting`);
}

/** The kernel puts tabs between the numbers of a value. */
export const isSameValue = (a: string | undefined, b: string) => a?.split(/\s+/).join() === b.split(/\s+/).join();

/** Undefined where the kernel has no such setting, as before its module is loaded. */
export function kernelSetting(key: string): Probe<string | undefined> {
  return {
    script: sh`exec cat ${settingPath(key)}`,
    parse: ({ code, stdout }) => (code === 0 ? stdout.trim() : undefined),
    // A fresh kernel is taken to have none of the values that a playbook asks for.
    onBare: () => undefined,
  };
}

export function setKernelSetting(key: string, value: string): Action {
  const path = settingPath(key);
  const hint = key.startsWith('net.bridge.')
    ? 'load the module br_netfilter first'
    : 'check its name, or load its module';
  const complaint = `The kernel has no ${path}: ${hint}`;
  return {
    kind: 'system',
    summary: `set ${key} to ${value}`,
    script: sh`[ -e ${path} ] || { echo ${complaint} >&2; exit 1; }; printf '%s\n' ${value} >${path}`,
    leaves: [assume(kernelSetting(key), () => value)],
  };
}
