export const NAME = 'slipway-smoke';
export const PORT = 8080;
const LABELS = { 'app.kubernetes.io/name': NAME };
export const SELECTOR = `--selector=app.kubernetes.io/name=${NAME}`;

/** A pod on each node that serves the node's name, and a Service in front of them all. */
export function smokeObjects(nodes: readonly string[], image: string) {
  const metadata = { name: NAME, labels: LABELS };
  return {
    apiVersion: 'v1',
    kind: 'List',
    items: [
      // A new cluster has no `default` account for its first seconds.
      { apiVersion: 'v1', kind: 'ServiceAccount', metadata, automountServiceAccountToken: false },
      { apiVersion: 'v1', kind: 'Service', metadata, spec: { selector: LABELS, ports: [{ port: PORT }] } },
      ...nodes.map((node, index) => ({
        apiVersion: 'v1',
        kind: 'Pod',
        metadata: { name: podName(index), labels: LABELS },
        spec: podSpec(node, image),
      })),
    ],
  };
}

export const podName = (index: number) => `${NAME}-${index + 1}`;

/** It meets the `restricted` Pod Security Standard. */
function podSpec(node: string, image: string) {
  const onNode = { matchFields: [{ key: 'metadata.name', operator: 'In', values: [node] }] };
  return {
    // Unlike nodeName, this needs the scheduler to work.
    affinity: { nodeAffinity: { requiredDuringSchedulingIgnoredDuringExecution: { nodeSelectorTerms: [onNode] } } },
    tolerations: [{ operator: 'Exists' }],
    serviceAccountName: NAME,
    terminationGracePeriodSeconds: 0,
    securityContext: { runAsNonRoot: true, runAsUser: 65534, seccompProfile: { type: 'RuntimeDefault' } },
    volumes: [{ name: 'www', emptyDir: {} }],
    containers: [
      {
        name: 'httpd',
        image,
        imagePullPolicy: 'IfNotPresent',
        command: ['sh', '-c', `echo "$1" >/www/index.html && exec httpd -f -p ${PORT} -h /www`, 'sh', node],
        volumeMounts: [{ name: 'www', mountPath: '/www' }],
        securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: ['ALL'] } },
      },
    ],
  };
}
