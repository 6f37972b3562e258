import { randomBytes, scryptSync } from 'node:crypto';
import * as z from 'zod';
import { InputError, SlipwayError } from '../../base/errors.ts';
import { parseJson } from '../../base/json.ts';
import { readTextFile } from '../../base/text-file.ts';
import type { Planned } from './make-plan.ts';

const FORMAT = 'slipway-saved-plan';
const VERSION = 1;
const PLAN_AGAIN = 'Save a new one with `slipway plan --out FILE`.';

const text = z.string();
const hosts = z.array(text);
const transition = z.object({ from: text.optional(), to: text }).optional();
const onHosts = { hosts, waitsFor: text.optional() };

const change = z.union([
  z.looseObject({
    kind: z.literal('file'),
    action: z.enum(['create', 'change', 'remove']),
    type: z.enum(['file', 'directory', 'link', 'block', 'character', 'fifo', 'socket']),
    path: text,
    mode: transition,
    owner: transition,
    group: transition,
    target: transition,
    content: z.enum(['text', 'binary', 'hidden', 'unknown']).optional(),
    diff: text.optional(),
    ...onHosts,
  }),
  z.looseObject({
    kind: z.literal('download'),
    url: text,
    version: text.optional(),
    digest: text.optional(),
    ...onHosts,
  }),
  z.looseObject({
    kind: z.enum(['package', 'service', 'system', 'command']),
    summary: text,
    reason: text.optional(),
    diff: text.optional(),
    ...onHosts,
  }),
]);

const task = z.object({
  play: text,
  name: text,
  module: text,
  file: text,
  changed: hosts,
  unknown: z.array(z.object({ waitsFor: text, hosts })),
  changes: z.array(change),
});

const header = z.object({ format: z.literal(FORMAT), version: z.number() });

const saved = z.object({
  folder: text.min(1),
  offline: z.boolean(),
  seal: z.object({ salt: text, scrypt: text }),
  plan: z.object({ status: z.enum(['unchanged', 'changes', 'failed']), hosts, tasks: z.array(task) }),
});

export type SavedPlan = z.infer<typeof saved>;

/** The text of a plan's file. The digest could confirm a guess at a secret, so only a slow, salted hash of it is kept. */
export function savedPlanText({ plan, digest }: Planned, made: { folder: string; offline: boolean }): string {
  const salt = randomBytes(16).toString('hex');
  const seal = { salt, scrypt: hashOf(digest, salt) };
  return `${JSON.stringify({ format: FORMAT, version: VERSION, ...made, seal, plan }, undefined, 2)}\n`;
}

/** Whether a fresh plan also agrees with a saved one in what neither shows. */
export function fitsSeal({ seal }: SavedPlan, { digest }: Planned): boolean {
  return hashOf(digest, seal.salt) === seal.scrypt;
}

function hashOf(digest: string, salt: string): string {
  return scryptSync(digest, salt, 32, { N: 2 ** 15, r: 8, p: 1, maxmem: 2 ** 26 }).toString('hex');
}

/** Reads a plan that a run may be held to. */
export function readSavedPlan(file: string): SavedPlan {
  const json = parseJson(readTextFile(file));
  const details = { origin: { file }, mend: PLAN_AGAIN };
  const version = header.safeParse(json).data?.version;
  if (version === undefined) throw new InputError('This is not a saved plan', details);
  if (version !== VERSION)
    throw new InputError(`This plan is saved in version ${version}, and Slipway reads version ${VERSION}`, details);
  const { data } = saved.safeParse(json);
  if (!data) throw new InputError('This saved plan is damaged', details);
  if (data.plan.status === 'failed') throw new SlipwayError('This plan failed, so it cannot be applied', details);
  if (data.offline) throw new SlipwayError('This plan was made offline, so it cannot be applied', details);
  return data;
}
