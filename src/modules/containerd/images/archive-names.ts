import * as z from 'zod';
import { SlipwayError } from '../../../base/errors.ts';
import { parseJson } from '../../../base/json.ts';
import { sh } from '../../../base/shell-words.ts';
import { normalName } from '../../../content/registry/reference.ts';
import type { Probe } from '../../../host/probe.ts';

/** The names that `ctr` gives the images of an OCI or Docker archive. Like it, this prefers the OCI index. */
export function namesInArchive(file: string): Probe<string[]> {
  const member = (name: string) => sh`tar -xOf - ${name} ${`./${name}`} 2>/dev/null`;
  const read = (name: string) => `${sh`gzip -dcf <${file}`} | ${member(name)}`;
  return {
    script: `index=$(${read('index.json')}); [ -n "$index" ] || index=$(${read('manifest.json')}); printf %s "$index"`,
    slow: true,
    parse({ stdout }) {
      const names = namesIn(parseJson(stdout));
      if (names) return names;
      throw new SlipwayError(`${file} is not an archive of images`, {
        mend: 'Make one with `ctr images export` or `docker save`. It may be gzipped.',
      });
    },
  };
}

function namesIn(index: unknown): string[] | undefined {
  const docker = z.array(z.object({ RepoTags: z.array(z.string()).nullish() })).safeParse(index);
  if (docker.success) return docker.data.flatMap(({ RepoTags }) => RepoTags ?? []).map(normalName);
  const entry = z.object({ annotations: z.record(z.string(), z.string()).default({}) });
  const oci = z.object({ manifests: z.array(entry) }).safeParse(index);
  return oci.data?.manifests.flatMap(({ annotations }) => {
    const name = annotations['io.containerd.image.name'] ?? annotations['org.opencontainers.image.ref.name'] ?? '';
    // A tag alone names nothing.
    return /[/:@]/.test(name) ? [name] : [];
  });
}
