import { isDeepStrictEqual } from 'node:util';
import { str } from '../../../template/python/str.ts';
import { asDict } from '../../../template/python/types.ts';
import { isDict, toDict } from '../../../template/value.ts';
import { type Fleet, ModuleError } from '../../module.ts';
import { options } from '../../types.ts';
import { classOptions, RUNTIMES } from './settings.ts';

const MANAGER = 'app.kubernetes.io/managed-by';
/** The API rewrites quantities, 0.25 as 250m, so the overhead is also kept as it was asked for. */
const ASKED_OVERHEAD = 'slipway/overhead';

export interface RuntimeClass {
  readonly apiVersion: string;
  readonly kind: string;
  readonly metadata: {
    readonly name: string;
    readonly labels?: Readonly<Record<string, string>>;
    readonly annotations?: Readonly<Record<string, string>>;
  };
  readonly handler: string;
  readonly scheduling?: object;
  readonly overhead?: object;
}

export const isOurs = ({ metadata }: RuntimeClass) => metadata.labels?.[MANAGER] === 'slipway';

export function isSame(one: RuntimeClass, other: RuntimeClass): boolean {
  const essence = ({ handler, scheduling, overhead, metadata }: RuntimeClass) =>
    [handler, scheduling, overhead && metadata.annotations?.[ASKED_OVERHEAD]] as const;
  return isDeepStrictEqual(essence(one), essence(other));
}

/** One for each runtime that any of these hosts has. */
export function wantedClasses(hosts: readonly string[], fleet: Fleet): Map<string, RuntimeClass> {
  const classes = new Map<string, RuntimeClass>();
  const schema = options(classOptions());
  for (const host of hosts) {
    for (const [key, given] of asDict(fleet.scope(host).get(RUNTIMES.variable) ?? new Map())) {
      const name = str(key);
      // The rest may need facts, which a host that cannot be reached does not have.
      const own = (option: string) => (isDict(given) ? given.get(option) : undefined);
      const { data } = schema.safeParse(toDict({ overhead: own('overhead'), tolerations: own('tolerations') }));
      const wanted = data && classOf(name, data.tolerations, data.overhead);
      if (!wanted || !isSame(wanted, classes.get(name) ?? wanted)) {
        throw new ModuleError(
          `On ${host}, the overhead or tolerations of ${name} are ${wanted ? 'unlike those on other hosts' : 'wrong'}`,
          {
            mend: `A runtime has one RuntimeClass. Set them once, or give it another name in ${RUNTIMES.variable}.`,
          },
        );
      }
      classes.set(name, wanted);
    }
  }
  return classes;
}

function classOf(name: string, tolerations: readonly object[], overhead: object = {}): RuntimeClass {
  const hasOverhead = Object.keys(overhead).length > 0;
  const annotations = hasOverhead ? { [ASKED_OVERHEAD]: JSON.stringify(overhead) } : undefined;
  return {
    apiVersion: 'node.k8s.io/v1',
    kind: 'RuntimeClass',
    metadata: { name, labels: { [MANAGER]: 'slipway' }, annotations },
    handler: name,
    // `role_node_labels` gives nodes this label.
    scheduling: {
      nodeSelector: { [`runtime.slipway/${name}`]: 'true' },
      ...(tolerations.length > 0 && { tolerations }),
    },
    overhead: hasOverhead ? { podFixed: overhead } : undefined,
  };
}
