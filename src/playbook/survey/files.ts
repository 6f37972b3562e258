import { dirname, join } from 'node:path';
import type { Vault } from '../../base/vault/vault.ts';
import { checkTemplate, checkTemplateFile } from '../../template/check.ts';
import { type Data, isDataDict, originOf } from '../../template/data.ts';
import type { FileOptions } from '../../template/render.ts';
import { loadYamlValues } from '../../template/yaml/load.ts';
import { templatesIn } from '../check.ts';
import type { Findings } from './findings.ts';
import { matching } from './names.ts';
import { retiredInFile } from './retired.ts';

export interface Use {
  readonly searchPath: readonly string[];
  readonly isCertain: boolean;
  readonly syntax?: FileOptions;
}

export function foldersFor(subfolder: string, searchPath: readonly string[]): string[] {
  return searchPath.flatMap((folder) => [join(folder, subfolder), folder]);
}

/** Checks each template file and each set of variables once, however many tasks and hosts share it. */
export class FileSurvey {
  private readonly seen = new Set<unknown>();

  constructor(
    private readonly findings: Findings,
    private readonly vault: Vault,
  ) {}

  isNew(key: unknown): boolean {
    return !this.seen.has(key) && Boolean(this.seen.add(key));
  }

  text(file: string): void {
    if (this.isNew(file)) for (const error of retiredInFile(file, this.vault)) this.findings.notice(error);
  }

  template(file: string, use: Use): void {
    const { isCertain, syntax = {}, searchPath } = use;
    if (!this.isNew(`template ${isCertain} ${JSON.stringify(syntax)} ${file}`)) return;
    this.text(file);
    const checked = this.findings.attempt({ file }, isCertain, () => checkTemplateFile(file, syntax, this.vault));
    if (!checked) return;
    this.findings.add(checked.faults, isCertain);
    this.findings.add(checked.guarded, false);
    const folders = foldersFor('templates', [...searchPath, dirname(file)]);
    for (const other of checked.named.flatMap((name) => matching(name, folders, 'isFile')))
      this.template(other, { ...use, isCertain: false });
  }

  /** A variable is rendered only when it is read, so its faults are never certain. */
  variables(data: Data): void {
    if (!this.isNew(data)) return;
    const file = isDataDict(data) ? originOf(data)?.file : undefined;
    if (file) this.text(file);
    for (const template of templatesIn(data))
      if (this.isNew(template)) this.findings.add(checkTemplate(template), false);
  }

  variablesFile(file: string): void {
    if (!this.isNew(`variables ${file}`)) return;
    const data = this.findings.attempt({ file }, false, () => loadYamlValues(file, this.vault));
    // A name that is only partly known also matches task files and playbooks.
    if (isDataDict(data)) this.variables(data);
  }
}
