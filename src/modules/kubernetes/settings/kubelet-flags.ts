import type { Fields } from './settings.ts';

/**
 * The text of kubeadm-flags.env with other `kubelet_extra_args`. kubeadm writes that file only when a node joins: its
 * phase for it needs the CA's key.
 */
export function withKubeletFlags(text: string, earlier: Fields, wanted: Fields): string {
  const ours = new Set(Object.keys({ ...earlier, ...wanted }).map((name) => `--${name}`));
  const added = Object.entries(wanted).map(([name, value]) => `--${name}=${value ?? ''}`);
  return text.replace(/(?<=^KUBELET_KUBEADM_ARGS=").*(?="$)/m, (flags) => {
    const kept = flags.split(' ').filter((flag) => flag !== '' && !ours.has(flag.replace(/=.*/, '')));
    return [...kept, ...added].join(' ');
  });
}
