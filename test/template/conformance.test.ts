import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { TemplateError } from '../../src/template/errors.ts';
import { renderFile } from '../../src/template/render.ts';
import { scratch } from '../support/scratch.ts';
import { scopeOf } from './scope.ts';

const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');
const scope = scopeOf(fixture('vars.yml'));

// Each line holds an expression or a template, and what ansible-playbook made of it. `ours` marks a stated difference.
describe.each(['common.jsonl', 'corners.jsonl'])('agrees with Ansible on %s', (name) => {
  for (const line of fixture(name).trim().split('\n')) {
    const { expression, template, value, error, ours = value } = JSON.parse(line);
    test(expression ?? JSON.stringify(template), () => {
      const file = join(scratch({ 'case.j2': template ?? `{{ [ (${expression}) ] | to_json }}` }), 'case.j2');
      if (error) expect(() => renderFile(file, scope)).toThrow(TemplateError);
      else if (template) expect(renderFile(file, scope)).toBe(value);
      else expect(JSON.parse(renderFile(file, scope))).toEqual([ours]);
    });
  }
});
