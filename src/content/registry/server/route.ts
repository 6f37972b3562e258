import { decoded } from '../../download/address.ts';
import { DOCKER_HUB, isImageDigest, isRepository, isTag, type Reference, type Repository } from '../reference.ts';
import { Refusal } from './refusal.ts';

export type Route =
  | { readonly kind: 'ping' }
  | { readonly kind: 'manifest'; readonly reference: Reference }
  | { readonly kind: 'blob'; readonly from: Repository; readonly digest: string };

/** What a request asks for. Every part is checked here, since it goes on into paths and upstream URLs. */
export function routeOf(method: string, target: string, registries: readonly string[]): Route {
  if (method !== 'GET' && method !== 'HEAD')
    throw new Refusal(405, 'UNSUPPORTED', 'This mirror is read-only', { allow: 'GET, HEAD' });
  const [, path = '', query] = /^([^?]*)(.*)$/s.exec(target) ?? [];
  if (path === '/v2' || path === '/v2/') return { kind: 'ping' };
  const [, name, kind, last = ''] = /^\/v2\/(.+)\/(manifests|blobs)\/([^/]+)$/.exec(path) ?? [];
  if (!name) throw new Refusal(404, 'UNSUPPORTED', 'This mirror serves manifests and blobs only');
  const from = repositoryOf(decoded(name), new URLSearchParams(query).get('ns'), registries);
  const id = decoded(last);
  if (kind === 'manifests' && !id.includes(':')) {
    if (!isTag(id)) throw new Refusal(404, 'MANIFEST_UNKNOWN', `'${id}' is not a tag`);
    return { kind: 'manifest', reference: { ...from, tag: id } };
  }
  if (!isImageDigest(id)) throw new Refusal(400, 'DIGEST_INVALID', `'${id}' is not a digest`);
  return kind === 'blobs'
    ? { kind: 'blob', from, digest: id }
    : { kind: 'manifest', reference: { ...from, digest: id } };
}

/** containerd names the registry in `ns`. Other clients put it before the repository, or mean the usual one. */
function repositoryOf(name: string, ns: string | null, registries: readonly string[]): Repository {
  const prefix = registries.find((each) => name.startsWith(`${each}/`));
  const registry = ns || prefix || (registries.length === 1 ? registries[0] : undefined) || DOCKER_HUB;
  if (!registries.includes(registry)) {
    const fault = ns ? `This mirror does not serve ${ns}` : 'Name the registry, in ?ns= or before the repository';
    throw new Refusal(403, 'DENIED', `${fault}. It serves: ${registries.join(', ')}`);
  }
  const repository = registry === prefix ? name.slice(prefix.length + 1) : name;
  if (!isRepository(repository)) throw new Refusal(400, 'NAME_INVALID', `'${repository}' is not a repository's name`);
  const isOfficial = registry === DOCKER_HUB && !repository.includes('/');
  return { registry, repository: isOfficial ? `library/${repository}` : repository };
}
