import { isAlias, isMap, isScalar, type ParsedNode, type Scalar, type YAMLMap, type YAMLSeq } from 'yaml';
import { InputError, type Origin } from '../../base/errors.ts';
import { LIMITS, pastLimit } from '../../base/limits.ts';
import { readText, readTextFile } from '../../base/text-file.ts';
import type { Vault } from '../../base/vault/vault.ts';
import { type Data, type DataDict, isDataDict, originOf, setOrigins, Template, trust } from '../data.ts';
import { Encrypted, keepValuesSecret } from '../encrypted.ts';
import { memoize } from '../memoize.ts';
import { Float, type Key, type Value } from '../value.ts';
import { markVersions } from '../versions.ts';
import { type Parsed, parseDocuments, QUOTE_TEMPLATE } from './documents.ts';
import { refusePasted } from './pasted.ts';
import { plainScalar } from './scalar.ts';

/** An aliased text counts as one more value for each so many characters. */
const CHARACTERS_IN_A_VALUE = 64;
const MAX_KEPT_TEXT = 50_000;
const STANDARD_TAG = /^tag:yaml\.org,2002:/;

export function loadYamlFile(file: string, vault?: Vault): Data {
  return parseYaml(readTextFile(file, vault), file);
}

/** For a file of variables, all of whose values are secrets if it was encrypted. */
export function loadYamlValues(file: string, vault?: Vault): Data {
  const { text, wasEncrypted } = readText(file, vault);
  const data = parseYaml(text, file);
  if (vault && wasEncrypted) keepValuesSecret(data, vault);
  return data;
}

function parseWritten(text: string, file: string): Parsed {
  refusePasted(text, file);
  return parseDocuments(text, file);
}

/** A role that several plays use is parsed once. Each use still gets data of its own, which a template may change. */
const parsedFile = memoize((file) => memoize((text) => parseWritten(text, file)));

/** One YAML 1.1 document. An empty one is null. */
export function parseYaml(text: string, file: string): Data {
  const { documents, lineAt } = text.length > MAX_KEPT_TEXT ? parseWritten(text, file) : parsedFile(file)(text);
  const [first, ...others] = documents;
  const extra = others.find(({ contents }) => contents && !(isScalar(contents) && contents.value === ''));
  if (extra) {
    const origin = { file, line: lineAt(extra.range[0]) };
    throw new InputError('A second YAML document starts here', { origin, mend: "Remove this '---'." });
  }
  return new Builder(file, lineAt).build(first?.contents ?? null, true, 0);
}

/** Every document in text that is only data, so that nothing in it is a template. */
export function parseYamlValues(text: string, file: string): Value[] {
  const { documents, lineAt } = parseDocuments(text, file);
  // Only trusted text becomes a Template.
  return documents.map(({ contents }) => new Builder(file, lineAt).build(contents, false, 0) as Value);
}

class Builder {
  readonly #anchors = new Map<string, { data: Data; size: number; height: number }>();
  #written = 0;
  #aliased = 0;
  /** The greatest depth within the node that is being built, were its aliases written out. */
  #deepest = 0;

  constructor(
    private readonly file: string,
    private readonly lineAt: (offset: number) => number,
  ) {}

  build(node: ParsedNode | null, trusted: boolean, depth: number): Data {
    if (node === null) return null;
    if (isAlias(node)) return this.#alias(node, node.source, depth);
    const deepestBefore = this.#deepest;
    this.#deepest = depth;
    const before = this.#written++ + this.#aliased;
    const open = trusted && node.tag !== '!unsafe';
    let data: Data;
    if (isScalar(node)) data = this.#scalar(node, open);
    else if (!/^(?:map|seq|!unsafe|)$/.test(tagOf(node))) this.#unknownTag(node);
    else data = isMap(node) ? this.#dict(node, open, depth + 1) : this.#list(node, open, depth + 1);
    if (node.anchor) {
      this.#anchors.set(node.anchor, {
        data,
        size: this.#written + this.#aliased - before,
        height: this.#deepest - depth,
      });
    }
    this.#deepest = Math.max(this.#deepest, deepestBefore);
    return data;
  }

  #alias(node: ParsedNode, name: string, depth: number): Data {
    const anchor = this.#anchors.get(name);
    if (!anchor) this.#fail(node, `No anchor &${name} ends before this alias`, 'Define it, or quote the value.');
    this.#aliased += anchor.size;
    this.#deepest = Math.max(this.#deepest, depth + anchor.height);
    if (this.#aliased > LIMITS.aliases.most) throw pastLimit('aliases', this.#origin(node));
    if (this.#deepest > LIMITS.nesting.most) throw pastLimit('nesting', this.#origin(node));
    return anchor.data;
  }

  #scalar(node: Scalar.Parsed, trusted: boolean): Data {
    const text = String(node.value ?? '');
    this.#written += Math.floor(text.length / CHARACTERS_IN_A_VALUE);
    const tag = tagOf(node);
    if (trusted && /^!vault(?:-encrypted)?$/.test(tag)) return new Encrypted(text, this.#origin(node));
    if (/^(?:int|float|bool|null)$/.test(tag)) return this.#tagged(node, tag, text);
    if (!/^(?:str|timestamp|!unsafe|!|)$/.test(tag)) this.#unknownTag(node);
    const value = node.type === 'PLAIN' && !tag ? plainScalar(text) : text;
    return typeof value === 'string' && trusted && value.includes('{') ? trust(value, this.#origin(node)) : value;
  }

  #tagged(node: ParsedNode, tag: string, text: string): Data {
    const value = plainScalar(text);
    if (tag === 'null') return null;
    if (tag === 'float' && value instanceof Float) return value;
    if (tag === 'float' && Number.isFinite(Number(text))) return new Float(Number(text), text);
    if (tag !== 'float' && typeof value === (tag === 'int' ? 'number' : 'boolean')) return value;
    return this.#fail(node, `This value is not a valid !!${tag}`, 'Remove the tag.');
  }

  #list(node: YAMLSeq.Parsed, trusted: boolean, depth: number): Data[] {
    const list = node.items.map((item) => this.build(item, trusted, depth));
    setOrigins(list, this.#origin(node), new Map(node.items.map((item, index) => [index, this.#origin(item)])));
    return list;
  }

  #dict(node: YAMLMap.Parsed, trusted: boolean, depth: number): DataDict {
    const own: DataDict = new Map();
    const origins = new Map<Key, Origin>();
    const merged: DataDict[] = [];
    for (const pair of node.items) {
      const key = this.#key(pair.key, depth);
      const value = markVersions(key, this.build(pair.value, trusted, depth));
      if (key === '<<' && isScalar(pair.key) && pair.key.type === 'PLAIN') {
        merged.push(...this.#mergeSources(pair.key, value));
      } else {
        own.set(key, value);
        origins.set(key, this.#origin(pair.key ?? node));
      }
    }
    for (const source of merged.toReversed()) {
      for (const key of source.keys())
        if (!origins.has(key)) origins.set(key, originOf(source, key) ?? this.#origin(node));
    }
    const dict = merged.length ? new Map([...merged, own].flatMap((source) => [...source])) : own;
    setOrigins(dict, this.#origin(node), origins);
    return dict;
  }

  /** The dicts that `<<` names, weakest first. */
  #mergeSources(node: ParsedNode, value: Data): DataDict[] {
    const sources: Data[] = Array.isArray(value) ? value.toReversed() : [value];
    return sources.every(isDataDict) ? sources : this.#fail(node, '<< takes only dicts', 'Give it an alias of a dict.');
  }

  #key(node: ParsedNode, depth: number): Key {
    const key = this.build(node, false, depth);
    if (key instanceof Float) return key.written ?? key.value;
    if (key instanceof Template) return key.source;
    if (typeof key === 'bigint') return String(key);
    if (typeof key !== 'object' || key === null) return key;
    if (isDataDict(key)) this.#fail(node, 'YAML reads an unquoted {{ as the start of a dict', QUOTE_TEMPLATE);
    return this.#fail(node, 'A list cannot be a key', 'Put quotes around the key.');
  }

  #unknownTag(node: ParsedNode): never {
    if (node.tag === '!vault') {
      this.#fail(
        node,
        'A !vault value cannot be read here',
        'Put it in a file of variables, as text after `!vault |`.',
      );
    }
    const tag = node.tag?.replace(STANDARD_TAG, '!!');
    this.#fail(
      node,
      `The YAML tag ${tag} is not supported`,
      'Remove it, or put quotes around a value that starts with !.',
    );
  }

  #origin(node: ParsedNode): Origin {
    return { file: this.file, line: this.lineAt(node.range[0]) };
  }

  #fail(node: ParsedNode, message: string, mend: string): never {
    throw new InputError(message, { origin: this.#origin(node), mend });
  }
}

function tagOf(node: ParsedNode): string {
  return node.tag?.replace(STANDARD_TAG, '') ?? '';
}
