import { type Facts, rows, type Snapshot, splitAt } from './snapshot.ts';

const hostsFile = (snapshot: Snapshot) => rows(snapshot.file('/etc/hosts').replace(/#.*/g, ''));
const nodeName = (snapshot: Snapshot) => snapshot.file('/proc/sys/kernel/hostname');

/** The address that /etc/hosts gives for the host's own name. */
export function ownAddress(snapshot: Snapshot): string | undefined {
  const name = nodeName(snapshot).toLowerCase();
  return hostsFile(snapshot).find(([, ...names]) => names.some((each) => each.toLowerCase() === name))?.[0];
}

/** The full name is the first with a dot among the names of the host's own address. */
export function nameFacts(snapshot: Snapshot): Facts {
  const nodename = nodeName(snapshot);
  const address = ownAddress(snapshot);
  const [, ...names] =
    hostsFile(snapshot).find(([each]) => each === address) ?? rows(snapshot.section('reverse'))[0] ?? [];
  const fqdn = names.find((name) => name.includes('.')) ?? names[0] ?? nodename;
  return { nodename, hostname: splitAt(nodename, '.')[0], fqdn, domain: splitAt(fqdn, '.')[1] };
}

export function dnsFacts(snapshot: Snapshot): Facts {
  const lines = rows(snapshot.file('/etc/resolv.conf').replace(/[#;].*/g, ''));
  const words = (keyword: string) => {
    const found = lines.flatMap(([first, ...rest]) => (first === keyword ? rest : []));
    return found.length > 0 ? found : undefined;
  };
  const options = words('options')?.map((option) => splitAt(option, ':'));
  return {
    dns: {
      nameservers: words('nameserver'),
      domain: words('domain')?.at(-1),
      search: words('search'),
      sortlist: words('sortlist'),
      options: options && Object.fromEntries(options.map(([name, value]) => [name, value || true])),
    },
  };
}
