import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { formatReference, type Reference, type Repository } from '../reference.ts';
import type { ImageStore } from '../store.ts';
import { rangeOf } from './range.ts';
import { Refusal } from './refusal.ts';
import { routeOf } from './route.ts';

export interface Answer {
  readonly status: number;
  readonly headers: OutgoingHttpHeaders;
  /** Not read for a HEAD. */
  readonly body: Iterable<Buffer> | AsyncIterable<Buffer>;
}

/** The pull half of the OCI distribution API. */
export async function answer(store: ImageStore, { method = '', url = '', headers }: IncomingMessage): Promise<Answer> {
  const route = routeOf(method, url, store.registries);
  if (route.kind === 'ping') return whole(200, Buffer.from('{}'), 'application/json');
  if (route.kind === 'manifest') return manifest(store, route.reference);
  return blob(store, route.from, route.digest, method === 'GET' ? headers.range : undefined);
}

export function refuse({ status, body, headers }: Refusal): Answer {
  return whole(status, Buffer.from(body), 'application/json', headers);
}

async function manifest(store: ImageStore, reference: Reference): Promise<Answer> {
  const found = await store.manifest(reference);
  if (!found) throw new Refusal(404, 'MANIFEST_UNKNOWN', `There is no image ${formatReference(reference)}`);
  return whole(200, found.bytes, found.mediaType, { 'docker-content-digest': found.digest });
}

async function blob(store: ImageStore, from: Repository, digest: string, asked: string | undefined): Promise<Answer> {
  const found = await store.blob(from, digest);
  if (!found) throw new Refusal(404, 'BLOB_UNKNOWN', `There is no blob ${formatReference({ ...from, digest })}`);
  const range = rangeOf(asked, found.size);
  const { start, end } = range ?? { start: 0, end: found.size };
  const headers = {
    'content-type': 'application/octet-stream',
    'content-length': end - start,
    'accept-ranges': 'bytes',
    'docker-content-digest': digest,
    ...(range && { 'content-range': `bytes ${start}-${end - 1}/${found.size}` }),
  };
  const body = { [Symbol.asyncIterator]: () => found.read({ start, end })[Symbol.asyncIterator]() };
  return { status: range ? 206 : 200, headers, body };
}

function whole(status: number, bytes: Buffer, type: string, headers: OutgoingHttpHeaders = {}): Answer {
  return { status, headers: { ...headers, 'content-type': type, 'content-length': bytes.length }, body: [bytes] };
}
