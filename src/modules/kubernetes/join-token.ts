import { sh } from '../../base/shell-words.ts';
import { succeeded } from '../../host/errors.ts';
import { defineModule, ModuleError } from '../module.ts';
import { NotYet, poll } from '../poll.ts';
import { integer, text } from '../types.ts';
import { kubectl, WITH_TOOLS } from './kubectl.ts';
import { ADMIN_KUBECONFIG } from './paths.ts';

export const joinToken = defineModule({
  name: 'join_token',
  collection: 'slipway',
  summary: 'On a control plane, makes a bootstrap `token`, and waits until a node can join with it.',
  parameters: () => ({
    description: text().describe('What it is for.'),
    ttl: text().default('15m').describe('How long it lasts.'),
    timeout: integer().default(600).describe('Seconds to wait.'),
  }),

  async run({ description, ttl, timeout }, context) {
    const { host } = context;
    const summary = sh`kubeadm token create --ttl ${ttl} --description ${description}`;
    const script = `${WITH_TOOLS}\n${summary} --kubeconfig ${ADMIN_KUBECONFIG}`;
    const token = succeeded(await host.run({ kind: 'command', summary, script }), 'make a token', summary).trim();

    // kubeadm join would look for the signature only every five seconds.
    const signature = kubectl(
      'get',
      'configmap',
      'cluster-info',
      '--namespace=kube-public',
      `--output=jsonpath={.data.jws-kubeconfig-${token.split('.')[0]}}`,
    );
    const isSigned = await poll(
      timeout,
      context,
      async () => (await host.look(signature)).stdout !== '' || new NotYet('the token to be signed'),
    );
    if (isSigned === true) return { token };
    throw new ModuleError(`The controller manager did not sign the token within ${timeout} s`, {
      mend: 'Look at its log, under /var/log/pods on the control plane.',
    });
  },
});
