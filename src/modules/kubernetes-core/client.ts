import { InputError } from '../../base/errors.ts';
import { sh } from '../../base/shell-words.ts';
import { expandPath } from '../../host/account.ts';
import type { Action } from '../../host/change.ts';
import { CommandError, commandError } from '../../host/errors.ts';
import type { Host, Output } from '../../host/host.ts';
import { str } from '../../template/python/str.ts';
import { isDict, toJson } from '../../template/value.ts';
import { TOOLS_PATH } from '../kubernetes/kubectl.ts';
import type { ParametersOf } from '../module.ts';
import { anything, flag, path, text } from '../types.ts';

export const COLLECTION = { collection: 'kubernetes.core', formerCollection: 'community.kubernetes' };

export const CLIENT_ALIASES = {
  kubeconfig_path: 'kubeconfig',
  kube_context: 'context',
  ssl_ca_cert: 'ca_cert',
  verify_ssl: 'validate_certs',
};

export const clientParameters = () => ({
  kubeconfig: anything().optional().describe('The path of a kubeconfig on the host, or its content as a dictionary.'),
  context: text().optional().describe('The context to use from it.'),
  host: text().optional().describe("The API server's URL."),
  api_key: text().optional().describe('A bearer token for `host`, in place of a kubeconfig.'),
  ca_cert: path().optional().describe("The certificate on the host that vouches for the server's."),
  validate_certs: flag().default(true).describe("Check the server's certificate."),
});

type Access = ParametersOf<typeof clientParameters>;

const FLAGS = {
  kubectl: { context: '--context', host: '--server', ca: '--certificate-authority', lax: '--insecure-skip-tls-verify' },
  helm: {
    context: '--kube-context',
    host: '--kube-apiserver',
    ca: '--kube-ca-file',
    lax: '--kube-insecure-skip-tls-verify',
  },
};

/** Gives the script that calls kubectl or helm with some words. */
export type Client = (...words: string[]) => string;

export async function clientFor(
  host: Host,
  tool: keyof typeof FLAGS,
  access: Access,
  program: string = tool,
): Promise<Client> {
  const names = FLAGS[tool];
  const flags = [
    ...valued(names.context, access.context),
    ...valued(names.host, access.host),
    ...valued(names.ca, access.ca_cert),
    ...(access.validate_certs ? [] : [names.lax]),
  ];
  const setUp = `${TOOLS_PATH}\n${await kubeconfigStep(host, access)}`;
  const context = access.context ? '' : ` \${K8S_AUTH_CONTEXT:+"${names.context}=$K8S_AUTH_CONTEXT"}`;
  // The pipe is the user's own, so that the tool may open it as /dev/stdin also after sudo.
  const pipe = (words: string[]) => (words.some((word) => word.endsWith('/dev/stdin')) ? 'cat | ' : '');
  return (...words) => `${setUp}\n${pipe(words)}${sh`${program} ${[...flags, ...words]}`}${context}`;
}

export const valued = (name: string, value: string | number | undefined) =>
  value === undefined || value === '' ? [] : [`${name}=${value}`];

/** Credentials go into a file that only the user can read, and that lasts for one call. */
async function kubeconfigStep(host: Host, { kubeconfig, api_key, host: server }: Access): Promise<string> {
  if (api_key && (!server || kubeconfig))
    throw new InputError("The parameter 'api_key' needs 'host', and no 'kubeconfig'");
  const content = api_key ? tokenConfig(api_key, server) : isDict(kubeconfig) && toJson(kubeconfig);
  if (content) {
    const save = sh`printf %s ${JSON.stringify(content)} >"$KUBECONFIG"`;
    return `KUBECONFIG=$(mktemp) || exit; export KUBECONFIG; trap 'rm -f "$KUBECONFIG"' EXIT; ${save}`;
  }
  if (!kubeconfig) return '[ -z "$K8S_AUTH_KUBECONFIG" ] || export KUBECONFIG="$K8S_AUTH_KUBECONFIG"';
  // Without its file, the tool would turn to localhost:8080.
  const file = await expandPath(host, str(kubeconfig));
  return sh`[ -r ${file} ] || { echo ${`The kubeconfig ${file} is missing, or not for this user to read`} >&2; exit 1; }; export KUBECONFIG=${file}`;
}

const tokenConfig = (token: string, server: string | undefined) => ({
  apiVersion: 'v1',
  kind: 'Config',
  clusters: [{ name: 'task', cluster: { server } }],
  users: [{ name: 'task', user: { token } }],
  contexts: [{ name: 'task', context: { cluster: 'task', user: 'task' } }],
  'current-context': 'task',
});

/** A failure leaves the script out, as it may hold credentials. */
export async function perform(host: Host, action: Omit<Action, 'kind'>): Promise<Output> {
  try {
    return await host.perform({ kind: 'system', ...action });
  } catch (error) {
    throw error instanceof CommandError ? commandError(error.output, action.summary) : error;
  }
}
