import { expect, test } from 'vitest';
import { formatReference, normalName, parseReference } from '../../../src/content/registry/reference.ts';

const DIGEST = `sha256:${'a'.repeat(64)}`;

test.each([
  ['nginx', 'docker.io/library/nginx:latest'],
  ['nginx:1.27', 'docker.io/library/nginx:1.27'],
  ['team/app', 'docker.io/team/app:latest'],
  ['docker.io/nginx', 'docker.io/library/nginx:latest'],
  ['index.docker.io/nginx', 'docker.io/library/nginx:latest'],
  ['localhost/app', 'localhost/app:latest'],
  ['localhost:5000', 'docker.io/library/localhost:5000'],
  ['host:5000/a/b__c.d--e:V_1', 'host:5000/a/b__c.d--e:V_1'],
  ['[fd00::1]:5000/app', '[fd00::1]:5000/app:latest'],
  ['registry.k8s.io/pause:3.10', 'registry.k8s.io/pause:3.10'],
  [`nginx@${DIGEST}`, `docker.io/library/nginx@${DIGEST}`],
  [`nginx:1@${DIGEST}`, `docker.io/library/nginx@${DIGEST}`],
])('%s is %s', (text, name) => {
  expect(normalName(text)).toBe(name);
});

test('a tag beside a digest is kept for showing', () => {
  expect(formatReference(parseReference(`quay.io/a:1@${DIGEST}`))).toBe(`quay.io/a:1@${DIGEST}`);
});

test.each(['', 'Nginx', 'nginx:', 'nginx:-1', 'a//b', 'a/../b', 'nginx@sha256:ab', 'https://quay.io/a', 'a b', DIGEST])(
  "'%s' is refused",
  (text) => {
    expect(() => parseReference(text)).toThrow("is not an image's name");
  },
);
