import { sh } from '../../base/shell-words.ts';

/** The kubelet names a static pod after its component and node, which no other pod in kube-system should be. */
const filterFor = (component: string) =>
  [
    'labels."io.kubernetes.pod.namespace"==kube-system',
    `labels."io.kubernetes.pod.name"~="^${component}-"`,
    `labels."io.kubernetes.container.name"==${component}`,
  ].join();

/** Defines the shell function `running`: the ids of these components' running containers. It needs no API server. */
export function withRunning(components: readonly string[]): string {
  return sh`running() {
    { ctr --namespace k8s.io containers ls --quiet ${components.map(filterFor)}; ctr --namespace k8s.io tasks ls; } |
      awk 'NF == 1 { meant[$1] = 1 } $3 == "RUNNING" && $1 in meant { print $1 }'
  }`;
}
