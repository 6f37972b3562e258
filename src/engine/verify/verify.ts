import * as z from 'zod';
import { type Finding, finding } from '../../content/verify/finding.ts';
import { contentVerify } from '../../modules/content/content-verify.ts';
import type { Failure, RunEvent, TaskEnd } from '../events.ts';
import type { Project, RunOptions } from '../options.ts';
import { Grouped } from '../plan/grouped.ts';
import { run } from '../run.ts';
import { verifyingPlays } from './plays.ts';

type OnHosts<Thing> = Thing & { readonly hosts: readonly string[] };
type Problem = Pick<Failure, 'message' | 'mend' | 'stderr'> & { readonly unreachable: boolean };

/** All that a verification found. docs/manifests.md describes it as JSON. */
export interface Verdict {
  readonly format: 'slipway-verify';
  readonly version: 1;
  /** `empty`: no host has a receipt. `failed`: a host could not be checked. */
  readonly status: 'intact' | 'repaired' | 'damaged' | 'empty' | 'failed';
  readonly hosts: readonly string[];
  /** How many files and links were checked, on all hosts together. */
  readonly files: number;
  readonly findings: readonly OnHosts<Finding>[];
  readonly restarted: readonly OnHosts<{ readonly unit: string }>[];
  readonly withoutReceipts: readonly string[];
  readonly failures: readonly OnHosts<Problem>[];
  readonly warnings: readonly string[];
}

/** Checks the content on a project's hosts. Its plays only tell which hosts, and how to reach them. */
export async function verify(
  project: Project,
  options: Omit<RunOptions, 'listener'> & { repair: boolean },
): Promise<Verdict> {
  const builder = new VerdictBuilder();
  await run(
    { ...project, plays: verifyingPlays(project, options) },
    { ...options, listener: (event) => builder.hear(event) },
  );
  return builder.build();
}

const moduleResult = z.object({ files: z.number(), findings: z.array(finding), restarted: z.array(z.string()) });

class VerdictBuilder {
  private readonly hosts = new Set<string>();
  /** The hosts that have receipts, or have failed. */
  private readonly accountedFor = new Set<string>();
  private readonly findings = new Grouped<Finding>();
  private readonly restarted = new Grouped<{ unit: string }>();
  private readonly failures = new Grouped<Problem>();
  private readonly warnings = new Set<string>();
  private files = 0;

  hear(event: RunEvent): void {
    if (event.type === 'play-start') for (const host of event.hosts) this.hosts.add(host);
    if (event.type === 'warning') this.warnings.add(event.message);
    if (event.type === 'task-end' && !event.recovery) this.record(event);
  }

  build(): Verdict {
    const hosts = [...this.hosts];
    const inOrder = (some: Iterable<string>) => {
      const chosen = new Set(some);
      return hosts.filter((host) => chosen.has(host));
    };
    const findings = this.findings
      .list(inOrder)
      .sort((one, other) => Number(one.path > other.path) - Number(one.path < other.path));
    const failures = this.failures.list(inOrder);
    return {
      format: 'slipway-verify',
      version: 1,
      status: failures.length > 0 ? 'failed' : this.accountedFor.size === 0 ? 'empty' : statusOf(findings),
      hosts,
      files: this.files,
      findings,
      restarted: this.restarted.list(inOrder),
      withoutReceipts: hosts.filter((host) => !this.accountedFor.has(host)),
      failures,
      warnings: [...this.warnings].sort(),
    };
  }

  private record(end: TaskEnd): void {
    const { host } = end;
    for (const { status, failure, result } of end.items?.length ? end.items : [end]) {
      if (failure) {
        const { message, mend, stderr } = failure;
        this.failures.add({ message, mend, stderr, unreachable: status === 'unreachable' }, host);
        this.accountedFor.add(host);
      } else if (end.task.module === contentVerify.name && status !== 'skipped') {
        const { files, findings, restarted } = moduleResult.parse(result);
        this.files += files;
        for (const each of findings) this.findings.add(each, host);
        for (const unit of restarted) this.restarted.add({ unit }, host);
        if (files + findings.length > 0) this.accountedFor.add(host);
      }
    }
  }
}

function statusOf(findings: readonly Finding[]): Verdict['status'] {
  if (findings.length === 0) return 'intact';
  return findings.every(({ repaired }) => repaired) ? 'repaired' : 'damaged';
}
