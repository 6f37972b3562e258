import { expect, test } from 'vitest';
import { proxyFor } from '../../../src/content/download/proxy.ts';

test.each([
  ['https://a.example.test', '', true],
  ['https://a.example.test', '*', false],
  ['https://a.example.test', 'other, .Example.test', false],
  ['https://badexample.test', 'example.test', true],
  ['https://example.test', 'example.test:443', false],
  ['https://example.test:8443', 'example.test:443', true],
  ['https://10.1.2.3', '10.0.0.0/8', false],
  ['https://11.1.2.3', '10.0.0.0/8,fd00::/8,11.0.0.0/99', true],
  ['https://[fd00::1]', 'fd00::/8', false],
  ['https://[::1]', '::1', false],
  ['http://example.test', '', false],
])('%s with NO_PROXY=%s goes through HTTPS_PROXY: %s', (url, NO_PROXY, isProxied) => {
  expect(proxyFor(new URL(url), { HTTPS_PROXY: 'proxy:3128', NO_PROXY })?.host).toBe(
    isProxied ? 'proxy:3128' : undefined,
  );
});
