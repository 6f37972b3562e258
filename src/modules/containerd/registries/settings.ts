import * as z from 'zod';
import { isDict, toDict, type Value } from '../../../template/value.ts';
import { choice, dict, flag, list, options, text } from '../../types.ts';
import type { NamedSettings } from '../named-settings.ts';

export const CATCH_ALL = '_default';

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;

function isPlainUrl(written: string): boolean {
  return /^https?:\/\/[^\s/@?#"\\]+(\/[^\s?#"\\]*)?$/.test(written) && URL.canParse(written);
}

const url = () => text().refine(isPlainUrl, 'must be an http:// or https:// URL, without a login or a query');
const line = () => text().refine((value) => !/\p{Cc}/u.test(value), 'must be one line');

/** A header's value may have commas in it. */
const headers = () =>
  dict()
    .transform((given) => Object.fromEntries([...given].map(([name, value]) => [name, [value].flat()])))
    .refine(
      (given) => Object.keys(given).every((name) => HEADER_NAME.test(name)),
      'has a name that HTTP does not allow',
    )
    .pipe(z.record(z.string(), z.array(line())));

const access = () => ({
  capabilities: list(choice('pull', 'resolve', 'push')).optional(),
  ca: text().optional(),
  client_cert: text().optional(),
  client_key: text().optional(),
  skip_verify: flag().optional(),
  override_path: flag().optional(),
  headers: headers().optional(),
  username: line().optional(),
  password: line().optional(),
  token: line().optional(),
});

/** Anything but a dictionary stands for one with only this option. */
const shortFor = <Type extends z.ZodType>(option: string, type: Type) =>
  z.preprocess((value: Value) => (isDict(value) ? value : toDict({ [option]: value })), type);

const mirror = () => shortFor('url', options({ url: url(), ...access() }));
const mirrors = () => z.preprocess((value: Value) => [value].flat(), z.array(mirror()));
const registry = () =>
  shortFor('mirrors', options({ mirrors: mirrors().default([]), server: url().optional(), ...access() }));

/** How to talk to one mirror, or to the registry itself. */
export type Access = z.output<z.ZodObject<ReturnType<typeof access>>>;
export type Registry = z.output<ReturnType<typeof registry>>;

export const REGISTRIES: NamedSettings<Registry> = {
  variable: 'containerd_registry_mirrors',
  names: {
    pattern: /^(_default|([a-z\d]([a-z\d.-]*[a-z\d])?|\[[\da-f:]+\])(:\d{1,5})?)$/i,
    rule: `Name a registry as images do, such as docker.io or registry.example:5000, or all others as ${CATCH_ALL}.`,
  },
  options: () => ['mirrors', 'server', 'url', ...Object.keys(access())],
  example: 'docker.io: { mirrors: [{ url: "https://mirror.example", capabilities: [pull, resolve] }] }',
  schema: registry,
};
