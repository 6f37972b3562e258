import type { Vault } from '../base/vault/vault.ts';
import { type Data, type DataDict, isDataDict } from './data.ts';
import { TemplateError } from './errors.ts';
import { mergeInto } from './merge.ts';
import { resolveLazily } from './render.ts';
import type { PlanSoFar, Scope } from './scope.ts';
import type { Key, Value } from './value.ts';

interface Entries<Item> {
  get(name: string): Item | undefined;
  keys(): Iterable<Key>;
}

/** Variables as the user wrote them, rendered when first read; or values that are final, such as facts. */
export type Layer = { readonly data: Entries<Data> } | { readonly values: Entries<Value> };

/** Answers for a name that no layer has. */
export type Fallback = (name: string, scope: LayeredScope) => Value | undefined;

export interface ScopeOptions {
  readonly vault?: Vault;
  readonly plan?: PlanSoFar;
  /** With `merge`, a dict is laid over the dicts of the same name in weaker layers. */
  readonly hashBehaviour?: 'replace' | 'merge';
  readonly fallback?: Fallback;
  /** Hears of each variable of the user's as it is rendered. */
  onRender?(name: string, value: Value): void;
}

/** Variables from several sources, of which the first to have a name wins. */
export class LayeredScope implements Scope {
  private readonly rendered = new Map<string, Value>();
  private readonly rendering = new Set<string>();

  constructor(
    private readonly layers: readonly Layer[],
    readonly searchPath: readonly string[],
    private readonly options: ScopeOptions = {},
  ) {}

  get vault(): Vault | undefined {
    return this.options.vault;
  }

  get plan(): PlanSoFar | undefined {
    return this.options.plan;
  }

  get(name: string): Value | undefined {
    if (this.rendered.has(name)) return this.rendered.get(name);
    const merged = this.options.hashBehaviour === 'merge' ? this.merged(name) : undefined;
    if (merged) return this.render(name, merged);
    for (const layer of this.layers) {
      if ('values' in layer) {
        const value = layer.values.get(name);
        if (value !== undefined) return value;
      } else {
        const data = layer.data.get(name);
        if (data !== undefined) return this.render(name, data);
      }
    }
    return this.options.fallback?.(name, this);
  }

  names(): Set<string> {
    return new Set(
      this.layers.flatMap((layer) => [...('values' in layer ? layer.values : layer.data).keys()].map(String)),
    );
  }

  /** The same variables under some more. Those that refer to the new ones see them. */
  with(values: Entries<Value>): LayeredScope {
    return new LayeredScope([{ values }, ...this.layers], this.searchPath, this.options);
  }

  withFallback(fallback: Fallback | undefined): LayeredScope {
    return new LayeredScope(this.layers, this.searchPath, { ...this.options, fallback });
  }

  /** Nothing, unless the strongest values of this name are two dicts or more. */
  private merged(name: string): DataDict | undefined {
    const dicts: DataDict[] = [];
    for (const layer of this.layers) {
      const data = ('values' in layer ? layer.values : layer.data).get(name);
      if (isDataDict(data)) dicts.unshift(data);
      else if (data !== undefined) break;
    }
    return dicts.length > 1 ? dicts.reduce((all, dict) => mergeInto(all, dict, 'merge'), new Map()) : undefined;
  }

  private render(name: string, data: Data): Value {
    if (this.rendering.has(name)) {
      throw new TemplateError(
        `The variable '${name}' is defined in terms of itself: ${[...this.rendering, name].join(' > ')}`,
        {
          mend: 'Give one of them another name.',
        },
      );
    }
    this.rendering.add(name);
    try {
      const value = resolveLazily(data, this);
      this.rendered.set(name, value);
      this.options.onRender?.(name, value);
      return value;
    } finally {
      this.rendering.delete(name);
    }
  }
}
