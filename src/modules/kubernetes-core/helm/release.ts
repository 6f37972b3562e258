import { succeeded } from '../../../host/errors.ts';
import type { Probe } from '../../../host/probe.ts';
import type { Client } from '../client.ts';
import { type Fields, fieldsOf, parseDocuments } from '../documents.ts';

/** A row of `helm list`, with the values that the release was given. */
export type Release = Fields & { readonly values: Fields };

export function releaseNamed(helm: Client, name: string, namespace: string): Probe<Release | undefined> {
  const asJson = [`--namespace=${namespace}`, '--output=json'];
  const list = helm(
    'list',
    `--filter=^${name.replace(/\W/g, '\\$&')}$`,
    '--deployed',
    '--failed',
    '--pending',
    ...asJson,
  );
  return {
    script: `rows=$(${list}\n) || exit; printf '%s\\n' "$rows"; [ "$rows" != '[]' ] || exit 0\n${helm('get', 'values', name, ...asJson)}`,
    slow: true,
    parse(output) {
      const [rows = '[]', values = ''] = succeeded(output, `read the release ${name}`).split('\n');
      const [row] = JSON.parse(rows);
      return row && { ...row, values: fieldsOf(JSON.parse(values)) };
    },
  };
}

/** The chart that a reference stands for now, named as `helm list` names it. */
export function chartAt(helm: Client, source: readonly string[]): Probe<string> {
  return {
    script: helm('show', 'chart', ...source),
    slow: true,
    parse(output) {
      const { name, version } = fieldsOf(parseDocuments(succeeded(output, 'read the chart'), 'Chart.yaml').at(-1));
      return `${name}-${version}`;
    },
  };
}
