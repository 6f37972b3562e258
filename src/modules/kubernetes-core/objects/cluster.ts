import { isDeepStrictEqual } from 'node:util';
import { commandError, succeeded } from '../../../host/errors.ts';
import type { Output } from '../../../host/host.ts';
import { assume, type Probe } from '../../../host/probe.ts';
import type { ModuleContext } from '../../module.ts';
import { type Client, perform } from '../client.ts';
import { type Fields, fieldsOf, merged } from '../documents.ts';
import {
  covers,
  diffBetween,
  essenceOf,
  isUnknownKind,
  type Reference,
  referenceTo,
  secretsIn,
  titleOf,
  wordsFor,
} from './object.ts';

export interface Stored {
  readonly object?: Fields;
  /** The server does not know the kind. */
  readonly isUnknownKind?: boolean;
  /** A plan has written it, so the server knows nothing of it. */
  readonly isForeseen?: boolean;
}

/** One way to send a definition. */
export interface Write {
  readonly verb: 'create' | 'patch' | 'replace' | 'apply';
  readonly words: readonly string[];
}

/** A cluster's objects, through kubectl on the host. Definitions travel on standard input. */
export class Cluster {
  constructor(
    private readonly kubectl: Client,
    private readonly context: ModuleContext,
  ) {}

  find(reference: Reference): Promise<Stored> {
    return reference.name ? this.context.host.look(this.stored(reference)) : Promise.resolve({});
  }

  /** People write `namespace` for `Namespace`, which kubectl takes in a name but not in a definition. */
  async properKind({ apiVersion, kind }: Reference): Promise<string> {
    if (/^[A-Z]/.test(kind)) return kind;
    const listing: { resources: { kind: string }[] } = await this.context.host.look({
      script: this.kubectl('get', `--raw=/${apiVersion.includes('/') ? 'apis' : 'api'}/${apiVersion}`),
      slow: true,
      parse: (output) => JSON.parse(succeeded(output, `list the kinds of ${apiVersion}`)),
    });
    return listing.resources.find((each) => each.kind.toLowerCase() === kind.toLowerCase())?.kind ?? kind;
  }

  async create(definition: Fields, write: Write): Promise<Fields> {
    return this.send(definition, write, undefined, definition);
  }

  /** Uses the first of `writes` that the kind supports. Gives undefined where that would change nothing. */
  async update(
    definition: Fields,
    current: Fields,
    writes: readonly [Write, ...Write[]],
    isForeseen?: boolean,
  ): Promise<Fields | undefined> {
    const [write, next, ...rest] = writes;
    const patched = merged(current, definition);
    if (isForeseen) {
      if (covers(current, essenceOf(definition))) return undefined;
      return this.send(definition, write, current, write.verb === 'replace' ? definition : patched);
    }
    if (write.verb === 'patch' && isDeepStrictEqual(patched, current)) return undefined;
    const call = this.call(definition, [...write.words, '--dry-run=server']);
    const tried = await this.context.host.look({ ...call, slow: true, parse: (output) => output });
    if (next && /UnsupportedMediaType|is not supported by/.test(tried.stderr))
      return this.update(definition, current, [next, ...rest]);
    const after = this.parse(tried, `${write.verb} ${titleOf(referenceTo(definition))}`);
    return isDeepStrictEqual(essenceOf(after), essenceOf(current))
      ? undefined
      : this.send(definition, write, current, after);
  }

  async delete(reference: Reference): Promise<void> {
    await perform(this.context.host, {
      summary: `delete ${titleOf(reference)}`,
      script: this.kubectl('delete', ...wordsFor(reference), '--ignore-not-found', '--wait=false'),
      leaves: [assume(this.stored(reference), () => ({}))],
    });
  }

  private async send(
    definition: Fields,
    { verb, words }: Write,
    before: Fields | undefined,
    after: Fields,
  ): Promise<Fields> {
    const reference = referenceTo(definition);
    const summary = `${before ? verb : 'create'} ${titleOf(reference)}`;
    const foreseen = assume(this.stored(reference), () => ({ object: after, isForeseen: true }));
    const output = await perform(this.context.host, {
      ...this.call(definition, words),
      summary,
      diff: await diffBetween(before, after),
      leaves: [{ ...foreseen, isPartial: true }],
    });
    return output.stdout ? this.parse(output, summary) : ((await this.find(reference)).object ?? after);
  }

  private call(definition: Fields, words: readonly string[]) {
    return { script: this.kubectl(...words, '--output=json'), stdin: Buffer.from(JSON.stringify(definition)) };
  }

  private stored(reference: Reference): Probe<Stored> {
    return {
      script: this.kubectl('get', ...wordsFor(reference), '--output=json'),
      slow: true,
      parse: (output) => {
        if (isUnknownKind(output.stderr)) return { isUnknownKind: true };
        return output.stderr.includes('(NotFound)') ? {} : { object: this.parse(output, `read ${titleOf(reference)}`) };
      },
    };
  }

  private parse(output: Output, job: string): Fields {
    if (output.code !== 0) throw commandError({ ...output, stdout: '' }, job);
    const object = fieldsOf(JSON.parse(output.stdout));
    for (const secret of secretsIn(object)) this.context.conceal(secret);
    return object;
  }
}
