import { succeeded } from '../../../host/errors.ts';
import type { Probe } from '../../../host/probe.ts';
import { defineModule, ModuleError } from '../../module.ts';
import { NotYet, poll } from '../../poll.ts';
import { list, text } from '../../types.ts';
import { CLIENT_ALIASES, COLLECTION, clientFor, clientParameters, valued } from '../client.ts';
import { type Fields, fieldsOf } from '../documents.ts';
import { isUnknownKind, secretsIn, titleOf, wordsFor } from './object.ts';
import { isReady, waitParameters } from './readiness.ts';

export const k8sInfo = defineModule({
  name: 'k8s_info',
  ...COLLECTION,
  otherNames: ['k8s_facts'],
  summary: 'Reads Kubernetes objects, with kubectl on the host.',
  aliases: { ...CLIENT_ALIASES, api: 'api_version', version: 'api_version' },
  secrets: ['api_key'],
  onlyReads: true,
  parameters: () => ({
    kind: text().describe('The kind of the objects.'),
    api_version: text().default('v1').describe('Its API version.'),
    name: text().optional().describe('The name of one object.'),
    namespace: text().optional().describe('The namespace; all of them if left out.'),
    label_selectors: list(text()).default([]).describe('Selectors that their labels must all match.'),
    field_selectors: list(text()).default([]).describe('Selectors that their fields must all match.'),
    ...waitParameters(),
    ...clientParameters(),
  }),

  async run({ kind, api_version: apiVersion, name, namespace, ...given }, context) {
    const kubectl = await clientFor(context.host, 'kubectl', given);
    const title = titleOf({ apiVersion, kind, name, namespace });
    const fields = [...valued('metadata.name', name), ...given.field_selectors];
    const listing: Probe<Fields[] | undefined> = {
      script: kubectl(
        'get',
        ...wordsFor({ apiVersion, kind, namespace }),
        ...(namespace ? [] : ['--all-namespaces']),
        ...valued('--selector', given.label_selectors.join()),
        ...valued('--field-selector', fields.join()),
        '--output=json',
      ),
      slow: true,
      volatile: true,
      parse: (output) =>
        isUnknownKind(output.stderr) ? undefined : JSON.parse(succeeded(output, `read ${title}`)).items.map(fieldsOf),
    };
    const found = await poll(given.wait_timeout, context, async () => {
      const objects = await context.host.look(listing);
      if (!objects || !given.wait) return objects;
      const areReady = objects.length > 0 && objects.every((object) => isReady(object, given.wait_condition));
      return areReady ? objects : new NotYet(`${title} to be ready`);
    });
    if (found instanceof NotYet)
      throw new ModuleError(`Waited ${given.wait_timeout} s in vain for ${found.waitingFor}`);
    if (!found)
      return { api_found: false, resources: [], msg: `The cluster does not serve the kind ${kind} in ${apiVersion}` };
    for (const secret of found.flatMap(secretsIn)) context.conceal(secret);
    return { api_found: true, resources: found };
  },
});
