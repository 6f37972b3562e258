import { posix } from 'node:path';
import { sh } from '../../base/shell-words.ts';
import { extractStep } from '../archive.ts';
import type { Unpack } from '../change.ts';
import { formatMode, type Mode } from '../mode.ts';
import { receive } from './receive.ts';
import { cleaningUp, type Script, stagingPath } from './script.ts';

/**
 * `merge FROM TO ACTION` walks the directories that both have, and hands ACTION the rest of each.
 * It follows a link in the target only to a place inside $root.
 */
const MERGE = `merge() (
  from=$1 to=$2 action=$3; set --
  for item in "$from"/* "$from"/.[!.]* "$from"/..?*; do
    target=$to/\${item##*/}
    if [ -L "$item" ] || [ -f "$item" ]; then
      [ -L "$target" ] || [ ! -d "$target" ] || { echo "$target is a directory, but not in the archive" >&2; exit 1; }
      set -- "$@" "$item"
    elif [ -d "$item" ] && [ -d "$target" ]; then
      [ ! -L "$target" ] || case $(cd -P -- "$target" && pwd)/ in "\${root%/}"/*) ;;
        *) echo "$target is a link that leads out of $root" >&2; exit 1 ;; esac
      [ -w "$item" ] || chmod u+w -- "$item"
      merge "$item" "$target" "$action" || exit
    elif [ -d "$item" ]; then
      if [ "$action" = place ] && { [ -e "$target" ] || [ -L "$target" ]; }; then rm -f -- "$target" || exit; fi
      set -- "$@" "$item"
    elif [ -e "$item" ]; then
      echo "$target would not be a file, a directory or a link" >&2; exit 1
    fi
  done
  [ $# = 0 ] || "$action" "$@"
)`;

/** On another file system `mv` copies, so there the files first go to a directory beside their places. */
const PLACE = `place() {
  if [ "$(stat -L -c %d -- "$to")" != "$device" ]; then
    near=$(mktemp -d "$to/.slipway-XXXXXX") || exit
    trap 'rm -rf -- "$near"' EXIT
    mv -- "$@" "$near/" || exit
    for item do shift; set -- "$@" "$near/\${item##*/}"; done
  fi
  mv -f -- "$@" "$to/"
}
check() { [ -w "$to" ] || { echo "$to: permission denied" >&2; exit 1; }; }`;

export function unpack(change: Unpack): Script {
  const { path, source, omit = [] } = change;
  const staging = stagingPath(posix.join(path, 'archive'));
  const file = source.kind === 'remote' ? source.path : `${staging}/archive`;
  const { steps, stdin } = source.kind === 'remote' ? { steps: [], stdin: undefined } : receive(source, file);
  return {
    job: `unpack into ${path}`,
    stdin,
    slow: true,
    steps: cleaningUp(staging, [
      sh`root=$(CDPATH= cd -P -- ${path} && pwd) && device=$(stat -c %d -- "$root")`,
      sh`tree=$root/${posix.basename(staging)}/tree; umask 022; mkdir -m 700 -- ${staging} && mkdir -- "$tree"`,
      ...steps,
      extractStep(file, change, change),
      ...(omit.length > 0 ? [sh`(cd "$tree" && printf '%s\\0' ${omit} | xargs -0 rm -rf --)`] : []),
      ...ownerSteps(change),
      ...modeSteps('f', change.fileMode),
      ...modeSteps('d', change.directoryMode),
      MERGE,
      PLACE,
      'merge "$tree" "$root" check',
      'merge "$tree" "$root" place',
      sh`rm -rf -- ${staging}`,
    ]),
  };
}

function ownerSteps({ owner, group }: Unpack): string[] {
  if (owner === undefined && group === undefined) return [];
  const owners = (owner ?? '') + (group === undefined ? '' : `:${group}`);
  // chown clears the setuid and setgid bits of files, so those that have one are done singly and get their mode back.
  const keepingMode = 'mode=$(stat -c %a "$2") && chown -- "$1" "$2" && chmod "$mode" "$2"';
  const special = ['-type', 'f', '(', '-perm', '-4000', '-o', '-perm', '-2000', ')'];
  return [
    sh`find "$tree" ${special} -exec sh -c ${keepingMode} sh ${owners} {} ';' -o -exec chown -h -- ${owners} {} +`,
  ];
}

function modeSteps(type: 'f' | 'd', mode: Mode | undefined): string[] {
  if (mode === undefined) return [];
  const written = typeof mode === 'number' ? formatMode(mode) : mode;
  return [sh`find "$tree" -depth -mindepth 1 -type ${type} -exec chmod -- ${written} {} +`];
}
