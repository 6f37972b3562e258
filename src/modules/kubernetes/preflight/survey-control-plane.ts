import type { Host } from '../../../host/host.ts';
import type { Probe } from '../../../host/probe.ts';
import { digestOfBytes } from '../../../host/source.ts';
import { endpointIn } from '../endpoint.ts';
import { type Balancer, installedBalancer } from '../ha/balancer.ts';
import { kubectl } from '../kubectl.ts';
import { ADMIN_KUBECONFIG } from '../paths.ts';

export interface ControlPlaneSurvey {
  /** Where its admin kubeconfig finds the API. */
  readonly endpoint?: string;
  readonly kubeconfigDigest?: string;
  readonly balancer?: Balancer;
  /** Its own API server is ready. That is asked only where there is a leader to choose. */
  readonly answers?: boolean;
}

const OWN_API = ['--server=https://127.0.0.1:6443', '--tls-server-name=kubernetes'];

const ownApiAnswers: Probe<boolean> = {
  script: kubectl(...OWN_API, '--request-timeout=5s', 'get', '--raw=/readyz').script,
  slow: true,
  parse: ({ code }) => code === 0,
};

export async function surveyControlPlane(host: Host, isOneOfSeveral: boolean): Promise<ControlPlaneSurvey> {
  const [kubeconfig, balancer] = await Promise.all([host.read(ADMIN_KUBECONFIG), installedBalancer(host)]);
  return {
    endpoint: endpointIn(kubeconfig),
    kubeconfigDigest: kubeconfig && digestOfBytes(kubeconfig),
    balancer,
    answers: kubeconfig && isOneOfSeveral ? await host.look(ownApiAnswers) : undefined,
  };
}
