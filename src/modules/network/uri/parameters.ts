import { attributeParameters } from '../../files/attributes.ts';
import { labelParameters } from '../../files/labels.ts';
import { unsafeWrites } from '../../files/write.ts';
import type { ParametersOf } from '../../module.ts';
import { anything, choice, dict, flag, integer, list, number, path, text } from '../../types.ts';

export const uriParameters = () => ({
  url: text().describe('An http or https URL.'),
  method: text()
    .refine((name) => /^[a-z-]+$/i.test(name), 'must be one word')
    .default('GET')
    .describe('The method. A plan sends GET and HEAD, and only lists the others.'),
  headers: dict().optional().describe('More headers for the request.'),
  body: anything().optional().describe('What to send.'),
  body_format: choice('raw', 'json', 'form-urlencoded').default('raw').describe('How to encode `body`.'),
  src: text().optional().describe('A file to send in place of `body`.'),
  remote_src: flag().default(false).describe('`src` is on the host.'),
  status_code: list(integer()).default([200]).describe('The statuses that count as success.'),
  return_content: flag().default(false).describe('Give the answer as `content`. JSON is always given as `json`.'),
  decompress: flag().default(true).describe('Unpack an answer that the server has gzipped.'),
  dest: path().optional().describe('A file to save the answer in, or a directory for it.'),
  force: flag().default(false).describe('Ask for a fresh answer, whatever caches and `dest` hold.'),
  creates: path().optional().describe('Send nothing if this path exists.'),
  removes: path().optional().describe('Send nothing unless this path exists.'),
  follow_redirects: choice('safe', 'all', 'none', 'urllib2', 'yes', 'no')
    .default('safe')
    .describe('Which redirects to follow: `safe` is those of GET and HEAD.'),
  unredirected_headers: list(text()).default([]).describe('Headers to drop at a redirect.'),
  url_username: text().optional().describe('The user to log in as, by basic authentication.'),
  url_password: text().default('').describe('Their password.'),
  force_basic_auth: flag().default(false).describe('Send the login without waiting to be asked for it.'),
  validate_certs: flag().default(true).describe("Check the server's certificate."),
  ca_path: path().optional().describe('A PEM file on the host with the authorities to trust.'),
  client_cert: path().optional().describe('A PEM file on the host with the certificate to show.'),
  client_key: path().optional().describe('The file with its key, if that is another.'),
  unix_socket: path().optional().describe("A socket on the host to connect to. It takes the host's curl."),
  use_proxy: flag().default(true).describe('Use the proxy that the environment names.'),
  http_agent: text().default('ansible-httpget').describe('The User-Agent header.'),
  timeout: number().default(30).describe('How many seconds the server may stay silent.'),
  unsafe_writes: unsafeWrites(),
  ...attributeParameters(),
  ...labelParameters(),
});

export type UriParameters = ParametersOf<typeof uriParameters>;
