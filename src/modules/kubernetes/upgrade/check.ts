import { str } from '../../../template/python/str.ts';
import { type Json, toDict, toJson } from '../../../template/value.ts';
import { defineModule, type Fleet, ModuleError } from '../../module.ts';
import { list, text } from '../../types.ts';
import { describeProblems, type Problem } from '../preflight/problem.ts';
import { survey } from '../preflight/survey.ts';
import { readApplied } from '../settings/records.ts';
import { judge } from '../settings/rules.ts';
import { fieldsOf, wantedSettings } from '../settings/settings.ts';
import { CLUSTER_STAGES } from '../settings/stages.ts';
import { membersOf } from './cluster.ts';
import { checkHealth, checkSkew, isKubeadmDone, type Standing } from './rules.ts';

export const upgradeCheck = defineModule({
  name: 'upgrade_check',
  collection: 'slipway',
  summary:
    'Fails unless the cluster is fit to upgrade, and gives each host the fact `upgrade_layout`: what is left to do.',
  onlyReads: true,
  parameters: () => ({
    version: text().describe('The Kubernetes to come to.'),
    hosts: list(text()).describe('The hosts of this run, in its order.'),
    batch: text().describe('How many workers go at once: a number, or a share such as 25%.'),
    ignore: list(text()).default([]).describe('Checks whose problems are only warnings.'),
  }),

  async run({ version, hosts, batch, ignore }, { scope, fleet, warn }) {
    if (!/^[1-9]\d*%?$/.test(batch))
      throw new ModuleError(`upgrade_batch is '${batch}'`, { mend: 'Give a number from 1, or a share such as 25%.' });
    const layout = fieldsOf(toJson(scope.get('cluster_layout') ?? null));
    const leader = String(layout.leader);
    const nodes = await standingsOf(layout.nodes, leader, new Set(hosts), fleet);
    const own = new Map(nodes.map((node) => [node.host, node]));
    const controlPlanes = nodes.filter(({ serves }) => serves);
    const isUnderWay = nodes.some(({ upgrading }) => upgrading !== undefined);

    const strangers = hosts.filter((host) => !own.has(host));
    if (strangers.length > 0)
      throw new ModuleError(`The cluster has no node for ${strangers.join(', ')}`, {
        mend: 'Leave such hosts out with --limit, and add them with `slipway run site` after the upgrade.',
      });
    const problems = [
      ...hosts.flatMap((host) => checkOwnVersion(host, version, fleet)),
      ...checkSkew(nodes, version),
      ...checkHealth(nodes),
      ...(isUnderWay ? [] : await checkUnapplied(leader, own.get(leader)?.serves, fleet)),
    ];
    const refusals = problems.filter(({ check }) => !ignore.includes(check));
    if (refusals.length > 0) throw new ModuleError(describeProblems(refusals), { mend: 'No host was changed.' });
    if (problems.length > 0) warn(describeProblems(problems));

    const applier = controlPlanes.some((node) => isKubeadmDone(node, version))
      ? undefined
      : hosts.find((host) => own.get(host)?.serves);
    const left = (node: Standing) => ({
      kubeadm: isKubeadmDone(node, version) ? '' : node.host === applier ? 'apply' : 'node',
      kubelet: node.kubelet !== version,
      is_begun: node.upgrading !== undefined,
    });
    const facts = toDict({
      upgrade_layout: {
        batch,
        is_under_way: isUnderWay,
        is_single_node: nodes.length === 1,
        nodes: new Map(nodes.map((node) => [node.host, toDict(left(node))])),
      },
    });
    for (const host of Object.keys(fieldsOf(layout.nodes))) fleet.addFacts(host, facts);
    return {};
  },
});

/** What a node's own disk says comes first: the API lacks a static pod that does not start. */
async function standingsOf(known: Json | undefined, leader: string, inRun: ReadonlySet<string>, fleet: Fleet) {
  const joined = Object.entries(fieldsOf(known)).filter(([, node]) => fieldsOf(node).is_member);
  if (!joined.some(([host]) => host === leader))
    throw new ModuleError('There is no cluster to upgrade', { mend: 'Run `slipway run site`.' });
  const hostOf = new Map(joined.map(([host, node]) => [fieldsOf(node).name, host]));
  const standings = (await membersOf(await fleet.reach(leader))).map(async (member): Promise<Standing> => {
    const host = hostOf.get(member.name);
    if (host === undefined) return { ...member, host: member.name, isInRun: false };
    const { serves = member.serves, upgrading } = await survey(await fleet.reach(host), false);
    return { ...member, host, isInRun: inRun.has(host), serves, upgrading };
  });
  return Promise.all(standings);
}

function checkOwnVersion(host: string, version: string, fleet: Fleet): Problem[] {
  const own = str(fleet.scope(host).get('kubernetes_version') ?? version).replace(/^v/, '');
  if (own === version) return [];
  const message = `its kubernetes_version is ${own}, and another host's is ${version}`;
  return [{ check: 'skew', hosts: [host], message, mend: 'Set it for all hosts, and choose some with --limit.' }];
}

/** kubeadm upgrades from the settings that the cluster has, and the new version may need the edited ones to start. */
async function checkUnapplied(leader: string, serves: string | undefined, fleet: Fleet): Promise<Problem[]> {
  const [host, scope] = [await fleet.reach(leader), fleet.scope(leader)];
  const found = CLUSTER_STAGES.map(async (stage): Promise<Problem[]> => {
    const { settings } = await readApplied(host, stage);
    // Upstream's registry changes with the version.
    const wanted = { ...wantedSettings(scope, scope)(stage.part), imageRepository: settings?.imageRepository };
    if (!settings || judge(stage.part, settings, wanted).steps.length === 0) return [];
    const mend = `Take them back for now, or apply them first with \`slipway run site -e kubernetes_version=${serves}\`.`;
    return [{ check: 'settings', message: `the ${stage.part} settings have edits that are not applied`, mend }];
  });
  return (await Promise.all(found)).flat();
}
