import { createHash } from 'node:crypto';
import { httpServer } from './http-server.ts';

export const OCI_MANIFEST = 'application/vnd.oci.image.manifest.v1+json';
export const sha256 = (bytes) => `sha256:${createHash('sha256').update(bytes).digest('hex')}`;

/** An image of one layer. Its manifest is indented as no serialiser would by default, so a copy must keep the bytes. */
export function image(content: string | Buffer) {
  const [config, layer] = [Buffer.from('{"os":"linux","architecture":"amd64"}'), Buffer.from(content)];
  const describe = (kind, bytes) => ({
    mediaType: `application/vnd.oci.image.${kind}`,
    digest: sha256(bytes),
    size: bytes.length,
  });
  const document = {
    schemaVersion: 2,
    config: describe('config.v1+json', config),
    layers: [describe('layer.v1.tar', layer)],
  };
  const manifest = Buffer.from(JSON.stringify(document, null, 3));
  return { config, layer, manifest, digest: sha256(manifest), layerDigest: sha256(layer) };
}

/** A registry on loopback. A test may replace any of its `routes`. */
export async function fakeRegistry(images = {}) {
  const routes = {};
  const asked = [];
  const server = await httpServer(
    new Proxy(routes, {
      get: (_, path) => (request, response) => {
        asked.push(`${request.method} ${request.url}`);
        const answer = () => (routes[path] ? routes[path](request, response) : response.writeHead(404).end());
        registry.guard(request, response, answer);
      },
    }),
  );
  const registry = {
    ...server,
    routes,
    asked,
    guard: (_request, _response, answer) => answer(),
    push(name, { config, layer, manifest, digest }) {
      const [repository, tag] = name.split(':');
      for (const id of [tag, digest])
        routes[`/v2/${repository}/manifests/${id}`] = sending(manifest, { 'docker-content-digest': digest });
      for (const blob of [config, layer]) routes[`/v2/${repository}/blobs/${sha256(blob)}`] = sending(blob);
    },
  };
  for (const [name, each] of Object.entries(images)) registry.push(name, each);
  return registry;
}

export function sending(bytes, headers = {}) {
  return (_, response) => response.writeHead(200, { 'content-length': bytes.length, ...headers }).end(bytes);
}
