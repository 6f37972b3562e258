import { at, InputError, type Origin } from '../../base/errors.ts';
import { didYouMean } from '../../base/suggest.ts';
import { type Data, type DataDict, isDataDict, originOf } from '../../template/data.ts';
import type { Graph, Group } from '../graph.ts';
import { expandHosts } from './host-range.ts';

const SECTIONS = ['hosts', 'vars', 'children'];

/** Reads a YAML or JSON inventory: groups, each with `hosts`, `vars` and `children`. */
export function readTree(data: Data, file: string, graph: Graph): void {
  const groups = at({ file, line: 1 }, () => mappingOf(data, 'An inventory'));
  if (typeof groups.get('plugin') === 'string') {
    throw new InputError(`Slipway cannot run the inventory plugin ${groups.get('plugin')}`, {
      origin: originOf(groups, 'plugin') ?? { file },
      mend: "Save its hosts with 'ansible-inventory --list --yaml', or use an executable inventory.",
    });
  }

  function each(dict: DataDict, read: (key: string, value: Data, origin: Origin) => void): void {
    for (const [key, value] of dict) {
      const origin = originOf(dict, key);
      at(origin, () => read(String(key), value, origin ?? { file }));
    }
  }

  function readGroup(name: string, body: Data): Group {
    const group = graph.group(name);
    each(mappingOf(body, `Group '${name}'`), (section, value, origin) => {
      const entries = () =>
        typeof value === 'string' ? new Map([[value, null]]) : mappingOf(value, `'${section}' of group '${name}'`);
      if (section === 'vars') graph.setGroupVariables(group, entries());
      else if (section === 'hosts') each(entries(), (entry, variables) => readHost(entry, variables, group));
      else if (section === 'children')
        each(entries(), (child, inner) => graph.addChild(group, readGroup(child, inner)));
      else {
        const hint = didYouMean(section, SECTIONS) ?? 'Put it under hosts, vars or children.';
        graph.warnings.push({ message: `'${section}' in group '${name}' is ignored. ${hint}`, origin });
      }
    });
    return group;
  }

  function readHost(entry: string, data: Data, group: Group): void {
    const variables = mappingOf(data, `The variables of host '${entry}'`);
    const { names, port } = expandHosts(entry);
    for (const name of names) {
      const host = graph.host(name, file, port);
      graph.join(host, group);
      graph.setHostVariables(host, variables);
    }
  }

  at({ file }, () => each(groups, readGroup));
}

/** A mapping, for which nothing at all may stand. */
export function mappingOf(data: Data | undefined, what: string): DataDict {
  if (isDataDict(data)) return data;
  if (!data || (Array.isArray(data) && data.length === 0)) return new Map();
  throw new InputError(`${what} must be a mapping`, {
    mend: "Write each entry as 'name:' or 'name: value', with no dash before it.",
  });
}
