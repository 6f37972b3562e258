import { parseJson } from '../../../base/json.ts';
import { sh } from '../../../base/shell-words.ts';
import { type Assumption, assume, type Probe } from '../../../host/probe.ts';
import { inNamespace } from '../ctr.ts';
import type { Id } from './store.ts';

/** What a container was made from, as its labels record it. */
export interface Origin {
  readonly fingerprint?: string;
  /** The image's. */
  readonly digest?: string;
}

const FINGERPRINT = 'slipway.settings.v1';
const DIGEST = 'slipway.image';

export function originOf({ namespace, name }: Id): Probe<Origin | Error> {
  return {
    script: inNamespace(namespace, sh`exec ctr containers info ${name}`),
    slow: true,
    parse({ code, stdout, stderr }) {
      if (code !== 0) return new Error(stderr.trim());
      const { Labels } = (parseJson(stdout) ?? {}) as { Labels?: Record<string, string> | null };
      return { fingerprint: Labels?.[FINGERPRINT], digest: Labels?.[DIGEST] };
    },
    onBare: () => ({}),
  };
}

export function originLabels({ fingerprint = '', digest = '' }: Origin): string[] {
  return [`--label=${FINGERPRINT}=${fingerprint}`, `--label=${DIGEST}=${digest}`];
}

export const leavesOrigin = (id: Id, origin: Origin): Assumption => assume(originOf(id), () => origin);
