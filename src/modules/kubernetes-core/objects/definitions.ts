import { InputError } from '../../../base/errors.ts';
import { findLocalFile } from '../../../content/local-file.ts';
import { renderFile } from '../../../template/render.ts';
import type { Scope } from '../../../template/scope.ts';
import { isDict, type Json, toDict, toJson, type Value } from '../../../template/value.ts';
import { scopeFor, syntaxOf, syntaxParameters } from '../../files/copy/template.ts';
import type { ModuleContext, ParametersOf } from '../../module.ts';
import { anything, options, path, text } from '../../types.ts';
import { type Fields, fieldsOf, isFields, merged, parseDocuments, readDocuments } from '../documents.ts';

export const definitionParameters = () => ({
  resource_definition: anything().optional().describe('The objects: a dictionary, a list, or YAML text.'),
  src: path().optional().describe('A file of objects on the host, or its URL.'),
  template: anything()
    .optional()
    .describe('Templates of objects on the controller, each a name or a dictionary with `path`.'),
  api_version: text().default('v1').describe('The API version of objects that do not state theirs.'),
  kind: text().optional().describe('The kind, likewise.'),
  name: text().optional().describe('The name, likewise.'),
  namespace: text().optional().describe('The namespace, likewise.'),
});

type Given = ParametersOf<typeof definitionParameters>;

export async function definitionsOf(given: Given, context: ModuleContext): Promise<Fields[]> {
  const documents = await documentsOf(given, context);
  return documents.flatMap(objectsIn).map((object) => encoded(completed(object, given)));
}

async function documentsOf({ resource_definition, src, template }: Given, context: ModuleContext): Promise<Json[]> {
  if ([resource_definition, src, template].filter((each) => each !== undefined).length > 1)
    throw new InputError('The k8s module takes only one of: definition, src, template');
  if (src) return readDocuments(src, context);
  if (template)
    return (Array.isArray(template) ? template : [template]).flatMap((each) => rendered(each, context.scope));
  return [resource_definition === undefined ? {} : toJson(resource_definition)]
    .flat()
    .flatMap((each) => (typeof each === 'string' ? parseDocuments(each, 'definition') : each));
}

function rendered(template: Value, scope: Scope): Json[] {
  const { data } = options({ path: text(), ...syntaxParameters() }).safeParse(
    isDict(template) ? template : toDict({ path: template }),
  );
  if (!data)
    throw new InputError(
      "A template of k8s is a name, or a dictionary with 'path' and the template module's options for syntax",
    );
  const file = findLocalFile(data.path, 'templates', scope);
  const own = { ansible_managed: scope.get('ansible_managed') ?? 'Ansible managed' };
  return parseDocuments(renderFile(file, scopeFor(file, own, scope), syntaxOf(data)), file);
}

function objectsIn(document: Json): Fields[] {
  if (document === null) return [];
  if (Array.isArray(document)) return document.flatMap(objectsIn);
  if (!isFields(document)) throw new InputError('A Kubernetes object must be a dictionary');
  const { kind, apiVersion = 'v1', items } = document;
  if (typeof kind !== 'string' || !kind.endsWith('List') || !Array.isArray(items)) return [document];
  return items.flatMap(objectsIn).map((item) => ({ apiVersion, kind: kind.slice(0, -'List'.length), ...item }));
}

function completed(object: Fields, { api_version, kind = '', name, namespace }: Given): Fields {
  const metadata = { ...(name && { name }), ...(namespace && { namespace }) };
  const whole = merged({ apiVersion: api_version, kind, metadata }, object);
  const own = fieldsOf(whole.metadata);
  if (!whole.kind) throw new InputError('A Kubernetes object has no kind');
  if (!own.name && !own.generateName) throw new InputError(`A ${whole.kind} has no name`);
  return whole;
}

/** The server stores a Secret's stringData as data, so that is the form to compare and to conceal. */
function encoded(object: Fields): Fields {
  if (!/^secret$/i.test(String(object.kind))) return object;
  const { stringData, ...rest } = object;
  const pairs = Object.entries(fieldsOf(stringData)).map(([key, value]) => {
    if (typeof value === 'string') return [key, Buffer.from(value).toString('base64')];
    throw new InputError(`The key '${key}' of a Secret's stringData must be text`, {
      mend: 'Put quotes around its value.',
    });
  });
  return merged(rest, { kind: 'Secret', ...(pairs.length > 0 && { data: Object.fromEntries(pairs) }) });
}
