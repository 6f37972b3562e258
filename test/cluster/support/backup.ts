import { expect } from 'vitest';

export const restoring = (file) => ['restore', '-e', `backup_file=${file}`, '-e', 'confirm=restore'];

export const noteIn = (rig) => rig.kubectl('get configmap note --output=jsonpath={.data.text}');

export async function expectNothingToDo(rig) {
  const { code, stdout } = await rig.slipway(['plan', 'site', '--detailed-exitcode']);
  expect(code, stdout).toBe(0);
}
