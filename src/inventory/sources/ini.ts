import { at, InputError, type Origin } from '../../base/errors.ts';
import { isAscii, refuseLookAlikes, withoutQuoted } from '../../base/look-alikes.ts';
import { splitWords } from '../../base/shell-words.ts';
import { didYouMean } from '../../base/suggest.ts';
import type { Data, DataDict } from '../../template/data.ts';
import { parseLiteral } from '../../template/python/literal.ts';
import { markVersions } from '../../template/versions.ts';
import type { Graph, Group } from '../graph.ts';
import { expandHosts } from './host-range.ts';
import { trustAll } from './trust-all.ts';

const HEADER = /^\[([^:\]\s]+)(?::(\w+))?\]\s*(?:#.*)?$/;
const CHILD = /^([^:\]\s#]+)\s*(?:#.*)?$/;
const BEFORE_COMMENT = /^(?:[^#'"\\]+|\\.|'[^']*'|"[^"\\]*(?:\\.[^"\\]*)*")*/s;
const KINDS = ['hosts', 'vars', 'children'];

/** A group that is used before the section that declares it. */
interface Forward {
  readonly origin: Origin;
  readonly parents: { readonly parent: Group; readonly origin: Origin }[];
}

export function readIni(text: string, file: string, graph: Graph): void {
  const reader = new IniReader(graph);
  for (const [index, raw] of text.split('\n').entries()) {
    const line = raw.trim();
    const origin = { file, line: index + 1 };
    if (line && !/^[#;]/.test(line)) at(origin, () => reader.read(line, origin));
  }
  reader.finish();
}

class IniReader {
  #group: Group;
  #kind = 'hosts';
  readonly #forwards = new Map<string, Forward>();

  constructor(private readonly graph: Graph) {
    this.#group = graph.ungrouped;
  }

  read(line: string, origin: Origin): void {
    if (!isAscii(line))
      refuseLookAlikes(
        withoutQuoted(line)
          .replace(/\s#.*/, '')
          .replace(/(?<! ) *= */, '=')
          .trimEnd(),
        origin,
      );
    const [, name, kind = 'hosts'] = HEADER.exec(line) ?? [];
    if (name) this.#open(name, kind, origin);
    else if (/^\[[^\]]*(\]\s*([#;].*)?)?$/.test(line)) {
      throw new InputError(`${line} is not a valid section header`, {
        mend: 'Write [name], [name:vars] or [name:children], with no spaces inside, and start a comment with #.',
      });
    } else if (this.#kind === 'vars') this.#readVariable(line, origin);
    else if (this.#kind === 'children') this.#readChild(line, origin);
    else this.#readHost(line, origin);
  }

  finish(): void {
    for (const [name, { origin }] of this.#forwards) {
      const declared = [...this.graph.groups.keys()].filter((group) => !this.#forwards.has(group));
      throw new InputError(`There is no group '${name}'`, {
        origin,
        mend: didYouMean(name, declared) ?? `Add a section [${name}], which may be empty.`,
      });
    }
  }

  #open(name: string, kind: string, origin: Origin): void {
    if (!KINDS.includes(kind)) {
      throw new InputError(`A section cannot be of the kind '${kind}'`, {
        mend: didYouMean(kind, KINDS) ?? `Write [${name}], [${name}:vars] or [${name}:children].`,
      });
    }
    if (kind === 'vars' && !this.graph.groups.has(name)) this.#forward(name, origin);
    this.#group = this.graph.group(name);
    this.#kind = kind;
    if (kind === 'vars') return;
    for (const use of this.#forwards.get(name)?.parents ?? []) this.graph.addChild(use.parent, this.#group, use.origin);
    this.#forwards.delete(name);
  }

  #forward(name: string, origin: Origin): Forward {
    const forward = this.#forwards.get(name) ?? { origin, parents: [] };
    this.#forwards.set(name, forward);
    return forward;
  }

  #readChild(line: string, origin: Origin): void {
    const name = CHILD.exec(line)?.[1];
    if (!name) {
      throw new InputError(`[${this.#group.name}:children] takes one group name on each line`, {
        mend: `Hosts belong under [${this.#group.name}].`,
      });
    }
    const child = this.graph.groups.get(name);
    if (child) this.graph.addChild(this.#group, child);
    else this.#forward(name, origin).parents.push({ parent: this.#group, origin });
  }

  #readVariable(line: string, origin: Origin): void {
    const mend = `Write name=value. Hosts belong under [${this.#group.name}].`;
    const variables = parseVariables([line], origin, mend);
    this.graph.setGroupVariables(this.#group, variables);
    for (const [name, value] of variables) {
      if (!/\s[#;]/.test(withoutQuoted(line)) || !(typeof value === 'string' && line.endsWith(value))) continue;
      const message = `What looks like a comment is part of the value of ${name}. Move it to a line of its own, or quote the value.`;
      this.graph.warnings.push({ message, origin });
    }
  }

  #readHost(line: string, origin: Origin): void {
    const [entry = '', ...words] = splitWords(withoutComment(line));
    if (/[=,]|(?<!:):$/.test(entry)) {
      throw new InputError("This line does not start with a host's name", {
        mend: `Write one host a line, as 'name key=value'. A group's variables belong under [${this.#group.name}:vars].`,
      });
    }
    const { names, port } = expandHosts(entry);
    const mend =
      'Write name=value with no spaces around the =, quote a value that has spaces, and start a comment with #.';
    const variables = parseVariables(words, origin, mend);
    for (const name of names) {
      const host = this.graph.host(name, origin.file, port);
      this.graph.join(host, this.#group);
      this.graph.setHostVariables(host, variables);
    }
  }
}

function withoutComment(line: string): string {
  const before = BEFORE_COMMENT.exec(line)?.[0] ?? '';
  return line[before.length] === '#' ? before : line;
}

function parseVariables(assignments: readonly string[], origin: Origin, mend: string): DataDict {
  return new Map(
    assignments.map((assignment) => {
      const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(assignment) ?? [];
      // The text is left out of the message: it may be the rest of a password.
      if (!name) throw new InputError('Expected a variable, as name=value', { mend });
      return [name.trim(), markVersions(name.trim(), parseValue(value.trim(), origin))];
    }),
  );
}

/** Whatever is a Python literal has that type, so `True` is a boolean while `true` is text. */
function parseValue(text: string, origin: Origin): Data {
  const value = parseLiteral(text);
  return trustAll(value === undefined ? text : value, origin);
}
