import { InputError } from '../../base/errors.ts';
import { didYouMean } from '../../base/suggest.ts';
import { str } from '../../template/python/str.ts';
import { isDict, type Plain, toValue, type Value } from '../../template/value.ts';
import { withUnasked } from './bare.ts';
import { dateTimeFacts } from './date-time.ts';
import { deviceFacts } from './devices.ts';
import { distributionFacts, lsbFacts } from './distribution.ts';
import { hardwareFacts } from './hardware.ts';
import { localFacts } from './local.ts';
import { mountFacts } from './mounts.ts';
import { dnsFacts, nameFacts } from './names.ts';
import { networkFacts } from './network.ts';
import { platformFacts } from './platform.ts';
import { interpreterOf, pythonFacts } from './python.ts';
import { securityFacts } from './security.ts';
import type { Facts, Snapshot } from './snapshot.ts';
import { userFacts } from './user.ts';
import { virtualizationFacts } from './virtualization.ts';

const SUBSETS = {
  min: [
    platformFacts,
    distributionFacts,
    lsbFacts,
    nameFacts,
    dnsFacts,
    dateTimeFacts,
    userFacts,
    securityFacts,
    pythonFacts,
    localFacts,
  ],
  hardware: [hardwareFacts, mountFacts, deviceFacts],
  network: [networkFacts],
  virtual: [virtualizationFacts],
};

type Subset = keyof typeof SUBSETS;

/** Ansible's narrower subsets. To ask for one gives the whole subset that holds it. */
const PARTS: Record<Subset, string> = {
  min: `apparmor architecture caps chroot cmdline date_time distribution distribution_major_version distribution_release
    distribution_version dns effective_group_ids effective_user_id env facter fips is_chroot kernel kernel_version local
    lsb machine machine_id ohai os_family pkg_mgr platform python python_version real_user_id selinux service_mgr
    ssh_host_pub_keys ssh_pub_keys system user user_dir user_gecos user_gid user_id user_shell user_uid`,
  hardware: 'devices loadavg mounts processor processor_cores processor_count',
  network: 'all_ipv4_addresses all_ipv6_addresses default_ipv4 default_ipv6 fibre_channel_wwn interfaces iscsi nvme',
  virtual: 'virtualization_role virtualization_tech_guest virtualization_tech_host virtualization_type',
};

const NAMES = Object.keys(SUBSETS) as Subset[];

/** The facts as `setup` returns them. */
export function factsOf(snapshot: Snapshot, gatherSubset: readonly string[] = ['all']): Facts {
  const collectors = chooseSubsets(gatherSubset.map((word) => word.trim())).flatMap((name) => SUBSETS[name]);
  const facts = collectors.flatMap((collect) => Object.entries(collect(snapshot)));
  const { stated } = snapshot;
  return {
    ...Object.fromEntries(
      facts.map(([name, value]) => [
        `ansible_${name.replaceAll('-', '_')}`,
        stated ? withUnasked(name, withStated(value, stated(name))) : value,
      ]),
    ),
    discovered_interpreter_python: interpreterOf(snapshot),
    gather_subset: gatherSubset,
    module_setup: true,
  };
}

/** A stated dict need name only the fields that it changes, and a version stays text though YAML reads a number. */
function withStated(found: Plain, stated: Value | undefined): Plain {
  if (stated === undefined) return found;
  if (typeof found === 'string') return str(stated);
  const base = found === undefined ? undefined : toValue(found);
  return isDict(base) && isDict(stated) ? new Map([...base, ...stated]) : stated;
}

function chooseSubsets(words: readonly string[]): Subset[] {
  const named = words.filter((word) => word !== 'all' && !word.startsWith('!')).map(subsetOf);
  const isImplied = (name: Subset) => !words.includes(`!${name}`) && (name === 'min' || words.includes('all'));
  return NAMES.filter((name) => named.includes(name) || isImplied(name));
}

function subsetOf(word: string): Subset {
  const subset = NAMES.find((name) => name === word || PARTS[name].split(/\s+/).includes(word));
  if (subset) return subset;
  throw new InputError(`There is no subset of facts named '${word}'`, {
    mend: didYouMean(word, NAMES) ?? `Choose from: all, ${NAMES.join(', ')}.`,
  });
}
