import { createHmac } from 'node:crypto';
import { sh } from '../../base/shell-words.ts';
import { succeeded } from '../../host/errors.ts';
import type { Host } from '../../host/host.ts';
import { defineModule } from '../module.ts';
import { text } from '../types.ts';
import { kubectl, WITH_TOOLS } from './kubectl.ts';
import { ADMIN_KUBECONFIG } from './paths.ts';

const CLUSTER_INFO = ['configmap/cluster-info', '--namespace=kube-public'];

export const joinToken = defineModule({
  name: 'join_token',
  collection: 'slipway',
  summary: 'On a control plane, makes a bootstrap `token` with which a node can join at once.',
  parameters: () => ({
    description: text().describe('What it is for.'),
    ttl: text().default('15m').describe('How long it lasts.'),
  }),

  async run({ description, ttl }, { host, conceal }) {
    const summary = sh`kubeadm token create --ttl ${ttl} --description ${description}`;
    const script = `${WITH_TOOLS}\n${summary} --kubeconfig ${ADMIN_KUBECONFIG}`;
    const token = succeeded(await host.run({ kind: 'command', summary, script }), 'make a token', summary).trim();
    conceal(token);
    await sign(host, token);
    return { token };
  },
});

/** The controller manager would, but in a new cluster it takes seconds to start, and kubeadm then waits five more. */
async function sign(host: Host, token: string): Promise<void> {
  const found = await host.look(kubectl('get', ...CLUSTER_INFO, '--output=json'));
  const data: Record<string, string> = JSON.parse(succeeded(found, 'read cluster-info')).data;
  const [id = '', secret = ''] = token.split('.');
  const key = `jws-kubeconfig-${id}`;
  if (key in data) return;
  const patch = JSON.stringify({ data: { [key]: detachedSignature(data.kubeconfig ?? '', id, secret) } });
  const { script } = kubectl('patch', ...CLUSTER_INFO, '--patch', patch);
  await host.perform({ kind: 'system', summary: 'sign the token', script });
}

/** A JWS without its payload, as RFC 7515 has it in appendix F. */
function detachedSignature(content: string, id: string, secret: string): string {
  const [header, payload] = [JSON.stringify({ alg: 'HS256', kid: id }), content].map((part) =>
    Buffer.from(part).toString('base64url'),
  );
  return `${header}..${createHmac('sha256', secret).update(`${header}.${payload}`).digest('base64url')}`;
}
