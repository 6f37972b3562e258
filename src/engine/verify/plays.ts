import { content } from '../../modules/content/content.ts';
import { OUTERMOST } from '../../playbook/context.ts';
import { Fields } from '../../playbook/fields.ts';
import { Faults, Loader } from '../../playbook/loader.ts';
import { playIn } from '../../playbook/play.ts';
import { parseSteps } from '../../playbook/steps.ts';
import { type Context, leavesOf, type Play } from '../../playbook/tree.ts';
import type { Data } from '../../template/data.ts';
import { parseYaml } from '../../template/yaml/load.ts';
import type { Project } from '../options.ts';

const ORIGIN = { file: 'slipway verify' };

/** Each user's receipts are checked as that user. sudo is tried only where there are, or may be, receipts that take it. */
const tasks = (repair: boolean) => `
- content_verify: &arguments { repair: ${repair}, skip: "{{ ansible_facts.content_verified | default([]) }}" }
  vars: { ansible_become: false }
  register: as_login
- content_verify: *arguments
  vars: { ansible_become: true, ansible_become_user: root }
  when: as_login.user != 'root' and (as_login.others | length > 0 or as_login.is_partial)
  ignore_errors: "{{ 'root' not in as_login.others }}"
  register: as_root
- content_verify: *arguments
  vars: { ansible_become: true, ansible_become_user: "{{ item }}" }
  loop: "{{ as_login.others if as_login.user == 'root' else as_root.others | default([]) }}"
- content_verify: *arguments
`;

const ACCESS = [
  'connection',
  'port',
  'remote_user',
  'become',
  'become_user',
  'become_method',
  'become_exe',
  'become_flags',
];

/** The plays that verify: the project's own with other tasks, or else one for the cluster. */
export function verifyingPlays(project: Project, { limit, repair }: { limit?: string; repair: boolean }): Play[] {
  const faults = new Faults();
  const installing = project.plays.filter((play) => contextsOf(play).length > 0);
  const plays = installing.length > 0 ? installing : [...project.plays];
  if (plays.length === 0) {
    const keys = new Map<string, Data>([['hosts', defaultHosts(project, limit)]]).set('gather_facts', false);
    plays.push(playIn(new Fields(keys, 'a play', ORIGIN), OUTERMOST, [], project, faults));
  }
  const written = parseYaml(tasks(repair), ORIGIN.file);
  const verifying = plays.map((play, index): Play => {
    const loader = new Loader(project, play.directory, [], faults);
    const contexts = contextsOf(play).length > 0 ? contextsOf(play) : [play.context];
    return {
      ...play,
      waits: index === 0 ? [] : [{ play: index - 1, whole: true }],
      serial: repair ? play.serial : undefined,
      lock: repair ? play.lock : undefined,
      maxFailPercentage: undefined,
      sections: [contexts.flatMap((context) => parseSteps(written, ORIGIN, accessOf(context), loader))],
      handlers: [],
    };
  });
  faults.throwIfAny();
  return verifying;
}

/** Where a play installs content, or may. A loop's keywords may name its item, so there the play's stand in. */
function contextsOf(play: Play): Context[] {
  return [...leavesOf(play.sections.flat())].flatMap((leaf) => {
    const mayInstall = leaf.kind === 'include' || (leaf.kind === 'task' && leaf.module === content);
    return mayInstall ? [leaf.loop ? play.context : leaf.context] : [];
  });
}

/** Only how a step reaches its host, and its variables. */
function accessOf({ settings, vars, parameters, roles }: Context): Context {
  const access = Object.fromEntries(Object.entries(settings).filter(([name]) => ACCESS.includes(name)));
  return { ...OUTERMOST, settings: { ...access, any_errors_fatal: false }, vars, parameters, roles, tags: ['always'] };
}

/** A limit that names hosts may name any; one that only takes hosts away takes them from the cluster. */
function defaultHosts({ inventory }: Project, limit = ''): string {
  const namesHosts = limit.split(/[,:]/).some((term) => /^\s*[^!&\s]/.test(term));
  if (namesHosts || !inventory.group('masters')) return 'all';
  return ['masters', 'workers', 'etcd'].filter((name) => inventory.group(name)).join(':');
}
