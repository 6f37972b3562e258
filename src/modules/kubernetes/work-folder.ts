import { WITH_TOOLS } from './kubectl.ts';

const withFolderFrom = (mktemp: string) => `${WITH_TOOLS}
  work=$(${mktemp}) || exit
  trap 'rm -rf "$work"' EXIT; trap 'exit 1' HUP INT TERM`;

/** Starts a script with a folder, $work, that goes when the script ends. */
export const WITH_WORK_FOLDER = withFolderFrom('mktemp -d');

/** The same in memory, for keys, which must reach no disk. */
export const WITH_SECRET_FOLDER = withFolderFrom('mktemp -d /run/kubeadm.XXXXXX');
