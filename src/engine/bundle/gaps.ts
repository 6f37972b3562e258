import type { Origin } from '../../base/errors.ts';
import { shownUrl } from '../../base/url.ts';
import { isOnHostItself } from '../../content/download/address.ts';
import type { Task } from '../../playbook/tree.ts';
import { str } from '../../template/python/str.ts';
import type { RunEvent, TaskEnd } from '../events.ts';
import type { Arguments } from '../task/arguments.ts';

export interface Gap {
  readonly message: string;
  readonly origin?: Origin;
}

/** The modules that fetch through a bundle, each with the parameter that says what. */
const FETCHES: Readonly<Record<string, string>> = {
  apt: 'deb',
  apt_key: 'url',
  authorized_key: 'key',
  containerd_container: 'image',
  containerd_image: 'name',
  content: 'src',
  deb822_repository: 'signed_by',
  get_url: 'url',
  k8s: 'src',
  load_images: 'images',
  pod_network_images: 'url',
  rpm_key: 'key',
  unarchive: 'src',
};
const ALWAYS_ONLINE = new Set(['git', 'pip', 'uri']);
const COMMANDS = new Set(['command', 'raw', 'shell']);
const GOES_ONLINE = /\b(?:curl|wget|git clone|helm (?:repo|pull)|(?:crictl|docker|nerdctl|images?) pull)\b|https?:\/\//;

/** Finds what a playbook may need and an offline plan of it could not put in a bundle. */
export class Gaps {
  private readonly found = new Map<string, Gap>();
  private readonly urls = new Map<string, Origin>();
  private readonly called = new Set<string>();

  hearCall({ module: { name }, origin }: Task, host: string, { args, unknown }: Arguments): void {
    this.called.add(keyOf(origin, host));
    const parameter = FETCHES[name] ?? '';
    const waitsFor = unknown.get(parameter)?.waitsFor;
    const value = str(args.get(parameter) ?? '').trim();
    if (waitsFor)
      this.add(`The bundle lacks what ${name} fetches, since its ${parameter} waits for ${waitsFor}`, origin);
    else if (/^https?:\/\//.test(value) && URL.canParse(value) && !isOnHostItself(value)) this.urls.set(value, origin);

    const words = [...args.values()].map(str).join(' ');
    const isOnline = ALWAYS_ONLINE.has(name) || (COMMANDS.has(name) && GOES_ONLINE.test(words));
    const named = words.match(/https?:\/\/[^\s'"]+/g) ?? [];
    if (isOnline && !(named.length > 0 && named.every(isOnHostItself)))
      this.add(`This ${name} task may use the network by itself. Nothing that it fetches is in the bundle`, origin);
  }

  hear(event: RunEvent): void {
    if (event.type !== 'task-end') return;
    const waitsFor = this.isCutShort(event) && [event, ...(event.items ?? [])].find((each) => each.waitsFor)?.waitsFor;
    const { module, origin } = event.task;
    if (waitsFor) this.add(`The bundle lacks whatever this ${module} fetches, since it waits for ${waitsFor}`, origin);
  }

  /** @param isPacked Whether the bundle has a URL. */
  list(isPacked: (url: string) => boolean): Gap[] {
    for (const [url, origin] of this.urls)
      if (!isPacked(url)) this.add(`The bundle lacks ${shownUrl(url)}: the task did not come to fetch it`, origin);
    return [...this.found.values()];
  }

  /** As when its loop or its file is not known. A manifest is read only in the call, and its downloads come after that. */
  private isCutShort({ task: { module, origin }, host, status, ...outcome }: TaskEnd): boolean {
    if (module.startsWith('include_') && module !== 'include_vars') return status === 'unknown';
    if (status !== 'unknown' || !(module in FETCHES)) return false;
    if (module !== 'content') return !this.called.has(keyOf(origin, host));
    return [outcome, ...(outcome.items ?? [])].every(({ effects = [] }) => effects.length === 0);
  }

  private add(message: string, origin: Origin): void {
    this.found.set(keyOf(origin, message), { message, origin });
  }
}

const keyOf = ({ file, line }: Origin, more: string) => JSON.stringify([file, line, more]);
