import { expect, test } from 'vitest';
import { checkManifest } from '../../src/content/manifest.ts';
import { parseYaml } from '../../src/template/yaml/load.ts';

const check = (yaml) =>
  checkManifest(parseYaml(yaml, 'content.yml')).map(({ origin, message, mend }) => [origin?.line, message, mend]);

test('finds every fault, each with its line', () => {
  const manifest = `a.test/:
  - { name: a, path: /a, tag: instal }
  - name: b
    pth: /b
    tag: plain
local: { name: c, path: /c, tag: file, strip: 1 }
text: just words`;
  expect(check(manifest)).toEqual([
    [2, "There is no tag 'instal'", "Did you mean 'install'?"],
    [4, "A manifest entry has no field 'pth'", "Did you mean 'path'?"],
    [3, "This manifest entry needs a 'path'", undefined],
    [6, "The field 'strip' does not go with the tag 'file'", undefined],
    [7, expect.stringContaining('A manifest is a list'), expect.any(String)],
  ]);
});

test('a download in a list needs its source', () => {
  expect(check('- { name: a, path: /a, tag: tar }')).toEqual([
    [1, expect.stringContaining("'source' or a 'url'"), undefined],
  ]);
});

test.each(['"{{ mine }}"', '- "{{ entry }}"', 'a.test/: { name: a, path: /a, tag: "{{ tag }}" }', '[]'])(
  '%s is left for the run',
  (yaml) => expect(check(yaml)).toEqual([]),
);
