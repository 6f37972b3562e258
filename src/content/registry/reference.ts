import { InputError } from '../../base/errors.ts';

export interface Repository {
  /** A host, with its port if it has one. */
  readonly registry: string;
  readonly repository: string;
}

/** An image's name, in full. It has a tag, a digest or both. */
export interface Reference extends Repository {
  readonly tag?: string;
  /** With its algorithm, as in sha256:... */
  readonly digest?: string;
}

export const DOCKER_HUB = 'docker.io';

const LONGEST_NAME = 255;
const REGISTRY = /^(?:[a-z\d](?:[a-z\d-]*[a-z\d])?(?:\.[a-z\d](?:[a-z\d-]*[a-z\d])?)*|\[[a-f\d:]+\])(?::\d+)?$/i;
const PATH_PART = /^[a-z\d]+(?:(?:[._]|__|-+)[a-z\d]+)*$/;

export const isRegistry = (text: string): boolean => REGISTRY.test(text);
export const isTag = (text: string): boolean => /^\w[\w.-]{0,127}$/.test(text);
export const isImageDigest = (text: string): boolean =>
  /^(?:sha256:[a-f\d]{64}|sha384:[a-f\d]{96}|sha512:[a-f\d]{128})$/.test(text);
export const isRepository = (text: string): boolean =>
  text.length <= LONGEST_NAME && text.split('/').every((part) => PATH_PART.test(part));

/** Fills in what a short name leaves out, as containerd does: nginx is docker.io/library/nginx:latest. */
export function parseReference(text: string): Reference {
  const refuse = (reason: string): never => {
    throw new InputError(`'${text}' is not an image's name: ${reason}`, {
      mend: 'Write it as [REGISTRY/]NAME[:TAG][@sha256:DIGEST].',
    });
  };
  if (/^(?:sha256:)?[a-f\d]{64}$/.test(text)) refuse("it is an image's id");
  const [, name = '', tag, digest] = /^([^@]*?)(?::([^:/@]*))?(?:@(.*))?$/s.exec(text) ?? [];
  const { registry, repository } = splitName(name);
  if (!isRegistry(registry)) refuse(`'${registry}' is not a host`);
  if (!isRepository(repository)) refuse('a name takes lower-case letters and digits, with . _ - or / between them');
  if (tag !== undefined && !isTag(tag)) refuse(`'${tag}' is not a tag`);
  if (digest === undefined) return { registry, repository, tag: tag ?? 'latest' };
  if (!isImageDigest(digest)) refuse(`'${digest}' is not a digest`);
  return { registry, repository, ...(tag && { tag }), digest };
}

export function formatReference({ registry, repository, tag, digest }: Reference): string {
  return `${registry}/${repository}${tag ? `:${tag}` : ''}${digest ? `@${digest}` : ''}`;
}

/** The name under which containerd keeps an image for Kubernetes. Beside a digest, a tag counts for nothing. */
export function normalName(text: string): string {
  const reference = parseReference(text);
  return formatReference(reference.digest ? { ...reference, tag: undefined } : reference);
}

function splitName(name: string): Repository {
  const [first = '', ...rest] = name.split('/');
  const namesHost = rest.length > 0 && (first === 'localhost' || /[.:A-Z]/.test(first));
  const registry = namesHost && first !== 'index.docker.io' ? first : DOCKER_HUB;
  const path = namesHost ? rest.join('/') : name;
  return { registry, repository: registry === DOCKER_HUB && !path.includes('/') ? `library/${path}` : path };
}
