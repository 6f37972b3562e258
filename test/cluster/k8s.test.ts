import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { plan, play } from '../support/play.ts';
import { startApiServer } from './support/api-server.ts';

let server: Awaited<ReturnType<typeof startApiServer>>;
beforeAll(async () => {
  server = await startApiServer();
  return server.stop;
});

const playbook = (tasks: string) =>
  `- hosts: all\n  environment: ${JSON.stringify(server.environment)}\n  tasks:${tasks}`;
const statuses = ({ events }) =>
  events
    .filter(({ type }) => type === 'task-end')
    .map(({ status }) => status)
    .join(' ');

test('objects are planned, made, left alone, changed and deleted', async () => {
  const files = {
    'web.j2': `kind: List
items:
  - apiVersion: apps/v1
    kind: Deployment
    metadata: {name: web}
    spec:
      selector: {matchLabels: {app: web}}
      template: {metadata: {labels: {app: web}}, spec: {containers: [{name: web, image: "{{ image }}"}]}}
---
{kind: Secret, metadata: {name: login}, stringData: {word: "{{ image | reverse }}-hush"}}`,
  };
  const site = (image: string) =>
    playbook(`
    - {name: space, community.kubernetes.k8s: {kind: namespace, name: shop}}
    - {name: web, kubernetes.core.k8s: {template: web.j2, namespace: shop}, vars: {image: ${image}}}
    - {name: read, k8s_info: {kind: secret, name: login}, register: read}
    - {name: use, file: {path: "{{ dir }}{{ '' if read.resources else '/none' }}", state: directory}}
    - debug: {msg: "{{ read.resources[0].data.word | b64decode | length }} {{ read.resources[0].data.word }}"}`);

  expect((await plan(site('one'), { files })).lines).toEqual(
    expect.arrayContaining([
      'space: create Namespace shop',
      'web: create Deployment shop/web',
      'web: create Secret shop/login',
      'use: after web',
    ]),
  );
  const first = await play(site('one'), { files });
  expect(first.failures).toEqual([]);
  expect(first.said).toEqual(['a: 8 ********']);
  expect(statuses(await play(site('one'), { files }))).toBe('ok ok ok ok ok');

  const planned = JSON.stringify((await plan(site('two'), { files })).tasks);
  expect(planned).toMatch(/- +- image: one\\n\+ +- image: two/);
  expect(planned).toContain('+  word: (hidden, new)');
  const second = await play(site('two'), { files });
  expect(statuses(second)).toBe('ok changed ok ok ok');
  for (const secret of ['hush', btoa('owt-hush'), btoa('eno-hush')])
    expect(planned + JSON.stringify(second.events)).not.toContain(secret);

  const removal = '\n    - k8s: {kind: Secret, name: login, namespace: shop, state: absent, wait: true}';
  expect(statuses(await play(playbook(removal.repeat(2))))).toBe('changed ok');
});

test('apply, force and patched each treat the fields that a definition leaves out in their way', async () => {
  const map = (more: string) =>
    `\n    - {k8s: {kind: ConfigMap, name: notes, namespace: default, ${more}}, register: last}`;
  const show = '\n    - debug: {msg: "{{ last.method }} {{ last.result.data | join }}"}';
  const run = await play(
    playbook(
      map('state: patched, definition: {data: {a: x}}') +
        map('apply: true, definition: {data: {a: x, b: x}}') +
        map('apply: true, definition: {data: {b: x}}').repeat(2) +
        show +
        map('state: patched, definition: {data: {c: x}}') +
        show +
        map('force: true, definition: {data: {d: x}}').repeat(2) +
        show,
    ),
  );
  expect(run.failures).toEqual([]);
  expect(statuses(run)).toBe('ok changed changed ok ok changed ok changed ok ok');
  expect(run.said).toEqual(['a: apply b', 'a: update bc', 'a: replace d']);
});

test('a custom resource follows its definition, and waiting ends', async () => {
  const files = {
    'kind.yml': `apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata: {name: boats.example.test}
spec:
  group: example.test
  scope: Cluster
  names: {kind: Boat, plural: boats}
  versions: [{name: v1, served: true, storage: true, schema: {openAPIV3Schema: {type: object, x-kubernetes-preserve-unknown-fields: true}}}]`,
  };
  const boat = 'api_version: example.test/v1, kind: Boat';
  const run = await play(
    playbook(`
    - {k8s_info: {${boat}}, register: before}
    - k8s: {src: "{{ dir }}/kind.yml", wait: true, wait_condition: {type: Established}}
    - k8s: {${boat}, name: ark, definition: {spec: {masts: 1}}}
    - k8s: {${boat}, name: ark, definition: {spec: {masts: 2}}}
    - k8s_info: {${boat}, host: "${server.url}", api_key: ${server.token}, validate_certs: false}
      register: after
    - debug: {msg: "{{ before.api_found }} {{ after.resources[0].spec.masts }}"}
    - k8s: {${boat}, name: ark, wait: true, wait_timeout: 0, wait_condition: {type: Afloat}}`),
    { files },
  );
  expect(run.failures.map(({ message }) => message)).toEqual(['Waited 0 s in vain for Boat ark to be ready']);
  expect(run.said).toEqual(['a: False 2']);
});

test('src may be a URL, and the server may do the applying', async () => {
  const web = createServer((_, response) => response.end('{kind: Namespace, metadata: {name: afar, labels: {a: b}}}'));
  await once(web.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void web.close());
  const src = `http://127.0.0.1:${(web.address() as AddressInfo).port}/all.yml`;
  const task = `\n    - k8s: {src: "${src}", apply: true, server_side_apply: {field_manager: ours}}`;
  expect(statuses(await play(playbook(task.repeat(2))))).toBe('changed ok');
});
