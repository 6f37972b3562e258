import type { Host } from '../../host/host.ts';
import type { Log } from '../module.ts';

/** A kubelet that gives up prints every goroutine's stack after its reason. */
const STACK_TRACE = /^(\s|$|goroutine \d|created by |\S+\(.*\)$)/;

/** When kubeadm times out it cannot say why, but the kubelet's log does. */
export async function kubeletLog(host: Host): Promise<Log | undefined> {
  const text = await host.look({
    script: 'journalctl --unit kubelet --lines 3000 --no-pager --quiet --output cat',
    parse: ({ stdout }) =>
      stdout
        .split('\n')
        .filter((line) => !STACK_TRACE.test(line))
        .slice(-20)
        .join('\n'),
  });
  return text ? { title: "The kubelet's last log lines", text } : undefined;
}

export async function kubeletLogAfter(command: string, host: Host): Promise<Log | undefined> {
  return /\bkubeadm\b.*\b(init|join|upgrade)\b/s.test(command) ? kubeletLog(host) : undefined;
}
