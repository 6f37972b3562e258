import { parseJson } from '../../base/json.ts';
import type { Json } from '../../template/value.ts';
import { fieldsOf } from './settings/settings.ts';

/** What Kubernetes needs to be right in containerd's settings. */
export interface RuntimeSettings {
  /** The default one. */
  readonly runtime: string;
  readonly usesSystemd: boolean;
  readonly pause?: string;
}

/** From `crictl info`, if that has the runtime's options. containerd 2 leaves the pause image out. */
export function settingsOfInfo(info: string): RuntimeSettings | undefined {
  const { containerd, sandboxImage } = fieldsOf(fieldsOf(parseJson(info) as Json | undefined).config);
  const { defaultRuntimeName: runtime, runtimes } = fieldsOf(containerd);
  if (typeof runtime !== 'string') return undefined;
  const { options } = fieldsOf(fieldsOf(runtimes)[runtime]);
  if (options === undefined) return undefined;
  const pause = typeof sandboxImage === 'string' && sandboxImage !== '' ? sandboxImage : undefined;
  return { runtime, usesSystemd: fieldsOf(options).SystemdCgroup === true, pause };
}

/** @param dump The settings as containerd itself reads them, after imports and migration, with its defaults. */
export function settingsOfDump(dump: string): RuntimeSettings {
  const tables = dump.split(/^\s*(?=\[)/m);
  const runtime = /^\s*default_runtime_name = ['"](.*)['"]/m.exec(dump)?.[1] ?? 'runc';
  const options = tables.find((table) => table.split('\n', 1)[0]?.endsWith(`.runtimes.${runtime}.options]`)) ?? '';
  const pause = /^\s*sandbox(?:_image)? = ['"](.*)['"]/m.exec(dump)?.[1];
  return { runtime, usesSystemd: /^\s*SystemdCgroup = true/m.test(options), pause };
}
