import type { Host } from '../../../host/host.ts';

/** The virtual IP, and the port on which haproxy serves the API there. */
export interface Balancer {
  readonly address: string;
  readonly port: number;
}

/** Each service's config. keepalived comes first, so that the address leaves a node before haproxy does. */
export const BALANCER_CONFIGS = {
  keepalived: '/etc/keepalived/keepalived.conf',
  haproxy: '/etc/haproxy/haproxy.cfg',
};

/** The load_balancer role starts both configs with this line. */
const HEADING = /^# Written by Slipway for the Kubernetes API on ([\d.]+):(\d+)\.$/m;

export function balancerIn(config: Buffer | undefined): Balancer | undefined {
  const [, address, port] = HEADING.exec(config?.toString() ?? '') ?? [];
  return address === undefined ? undefined : { address, port: Number(port) };
}

/** haproxy's config is the first to be written and the last to be removed. */
export async function installedBalancer(host: Host): Promise<Balancer | undefined> {
  return balancerIn(await host.read(BALANCER_CONFIGS.haproxy));
}

/** There from before a service's config changes until the service has loaded it. */
export const reloadOwed = (config: string) => `${config}.slipway-reload`;
