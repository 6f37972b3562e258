import { sh } from '../../../base/shell-words.ts';
import { succeeded } from '../../../host/errors.ts';
import type { Host } from '../../../host/host.ts';
import { assume, type Probe } from '../../../host/probe.ts';
import { WITH_SBIN } from '../tools.ts';

interface Chain {
  /** Only built-in chains have one. */
  readonly policy?: string;
  readonly size: number;
  /** What a plan has done: the rules that it added or removed, and whether it dropped all others. */
  readonly foreseen: ReadonlyMap<string, boolean>;
  readonly isEmptied?: boolean;
}

type Chains = ReadonlyMap<string, Chain>;

const EMPTY: Chain = { size: 0, foreseen: new Map(), isEmptied: true };

/** One table of one IP version. Each method looks first, and changes only what differs. */
export class Table {
  private readonly listing: Probe<Chains>;

  constructor(
    private readonly host: Host,
    private readonly program: string,
    private readonly name: string,
    private readonly waitSeconds?: string,
  ) {
    this.listing = {
      script: `${WITH_SBIN}\n${sh`exec ${program} -w -t ${name} -S`}`,
      parse: (output) => parseChains(succeeded(output, `list the ${name} table of ${program}`)),
    };
  }

  async flush(chain: string | undefined): Promise<void> {
    const chains = await this.host.look(this.listing);
    const isMeant = (name: string) => chain === undefined || name === chain;
    const meant = [...chains].filter(([name]) => isMeant(name));
    if (meant.length > 0 && meant.every(([, { size }]) => size === 0)) return;
    await this.change(
      ['-F', ...(chain ? [chain] : [])],
      (all) => new Map([...all].map(([name, each]) => [name, isMeant(name) ? { ...each, ...EMPTY } : each])),
    );
  }

  async ensurePolicy(chain: string, policy: string): Promise<void> {
    if ((await this.host.look(this.listing)).get(chain)?.policy === policy) return;
    await this.change(
      ['-P', chain, policy],
      altering(chain, (each) => ({ ...each, policy })),
    );
  }

  async ensureChain(chain: string, isWanted: boolean): Promise<void> {
    if ((await this.host.look(this.listing)).has(chain) === isWanted) return;
    if (isWanted)
      await this.change(
        ['-N', chain],
        altering(chain, () => EMPTY),
      );
    else await this.change(['-X', chain], (all) => new Map([...all].filter(([name]) => name !== chain)));
  }

  /** @param place Where to insert it, counted from 1; it is appended otherwise. */
  async ensureRule(chain: string, rule: readonly string[], isWanted: boolean, place?: string): Promise<void> {
    const key = sh`${rule}`;
    const check = { script: this.script(['-C', chain, ...rule]), parse: ({ code }: { code: number }) => code === 0 };
    const [chains, isListed] = await Promise.all([this.host.look(this.listing), this.host.look(check)]);
    const { foreseen, isEmptied } = chains.get(chain) ?? EMPTY;
    if ((foreseen.get(key) ?? (isListed && !isEmptied)) === isWanted) return;
    const verb = !isWanted ? ['-D', chain] : place ? ['-I', chain, place] : ['-A', chain];
    const withRule = (each: Chain) => ({
      ...each,
      size: each.size + (isWanted ? 1 : -1),
      foreseen: new Map(each.foreseen).set(key, isWanted),
    });
    await this.change([...verb, ...rule], altering(chain, withRule));
  }

  private script(words: readonly string[]): string {
    const wait = this.waitSeconds ? ['-w', this.waitSeconds] : ['-w'];
    return `${WITH_SBIN}\n${sh`${this.program} ${wait} -t ${this.name} ${words}`}`;
  }

  private async change(words: readonly string[], update: (chains: Chains) => Chains): Promise<void> {
    await this.host.perform({
      kind: 'system',
      summary: sh`run ${this.program} -t ${this.name} ${words}`,
      script: this.script(words),
      leaves: [assume(this.listing, update)],
    });
  }
}

function altering(name: string, alter: (chain: Chain) => Chain) {
  return (chains: Chains) => new Map(chains).set(name, alter(chains.get(name) ?? EMPTY));
}

function parseChains(listing: string): Chains {
  const chains = new Map<string, Chain>();
  for (const [, verb, name = '', policy] of listing.matchAll(/^-([PNA]) (\S+) ?(\S*)/gm)) {
    const chain = chains.get(name) ?? { size: 0, foreseen: new Map(), policy: verb === 'P' ? policy : undefined };
    chains.set(name, verb === 'A' ? { ...chain, size: chain.size + 1 } : chain);
  }
  return chains;
}
