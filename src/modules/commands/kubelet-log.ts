import { sh } from '../../base/shell-words.ts';
import type { Host } from '../../host/host.ts';
import type { Log } from '../module.ts';

/** A kubelet that gives up prints every goroutine's stack after its reason, and so does a static pod. */
const STACK_TRACE = /^(\s|$|goroutine \d|created by |\S+\(.*\)$)/;
const CRASH_LOOP = /restarting failed container=(etcd|kube-[a-z-]+) pod=([\w.-]+)_kube-system\(([\da-f-]+)\)/g;
/** The time, the stream, and whether the line is whole. */
const CRI_PREFIX = /^\S+ std(?:out|err) [FP] /gm;

const KUBELET_LINES = 20;
const CONTAINER_LINES = 5;
/** A crash loop that the kubelet last named before these is taken to be over. */
const RECENT_LINES = 100;

const lastLines = (text: string, count: number) =>
  text
    .split('\n')
    .filter((line) => !STACK_TRACE.test(line))
    .slice(-count)
    .join('\n');

/** When kubeadm times out it cannot say why, but the kubelet's log does, or that of a component that keeps exiting. */
export async function kubeletLog(host: Host): Promise<Log | undefined> {
  const journal = await host.look({
    script: 'journalctl --unit kubelet --lines 3000 --no-pager --quiet --output cat',
    parse: ({ stdout }) => lastLines(stdout, RECENT_LINES),
  });
  if (!journal) return undefined;
  const crashing = new Map(
    [...journal.matchAll(CRASH_LOOP)].map(([, name = '', pod, uid]) => [name, `kube-system_${pod}_${uid}/${name}`]),
  );
  const reasons = await Promise.all([...crashing].map(([name, folder]) => lastWords(host, name, folder)));
  return {
    title: "The kubelet's last log lines",
    text: [lastLines(journal, KUBELET_LINES), ...reasons.flat()].join('\n'),
  };
}

async function lastWords(host: Host, name: string, folder: string): Promise<string[]> {
  const text = await host.look({
    script: sh`cd /var/log/pods/${folder} && tail -n 1000 "$(ls -t | head -n 1)"`,
    parse: ({ stdout }) => lastLines(stdout.replace(CRI_PREFIX, ''), CONTAINER_LINES),
  });
  return text ? [`${name} keeps exiting. Its last log lines:`, text] : [];
}

export async function kubeletLogAfter(command: string, host: Host): Promise<Log | undefined> {
  return /\bkubeadm\b.*\b(init|join|upgrade)\b/s.test(command) ? kubeletLog(host) : undefined;
}
