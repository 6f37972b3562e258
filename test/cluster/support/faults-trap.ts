import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { quote } from '../../../src/base/shell-words.ts';
import { lab } from './lab.ts';

/** On the node. `held` says that the run has come to the point, `released` lets it go on, and `calls` lists the matches. */
export const TRAP = '/var/lib/trap';

/** Stands before a program on the node's PATH, and holds the run still at the first call that matches. */
export interface Snare {
  readonly program: string;
  /** A shell condition, which sees the call's arguments. */
  readonly when: string;
  /** Runs in place of the call. It has the program as `$real`, and calls `hold` at the point. */
  readonly script: string;
}

const called = (pattern: string) => `case "$*" in ${pattern.replaceAll(' ', '\\ ')}) ;; *) false ;; esac`;

export const before = (program: string, pattern: string): Snare => ({
  program,
  when: called(pattern),
  script: 'hold; exec "$real" "$@"',
});

export const after = (program: string, pattern: string): Snare => ({
  program,
  when: called(pattern),
  script: '"$real" "$@" || exit; hold',
});

/** When so many bytes of a file that is bound for the folder have arrived. */
export const inUpload = (folder: string, bytes: number): Snare => ({
  program: 'cat',
  when: `[ $# = 0 ] && case $(readlink /proc/$$/fd/1) in ${folder}/.slipway-*) ;; *) false ;; esac`,
  script: `head -c ${bytes}; hold; exec "$real"`,
});

/** When tar has read so many of its records, which have 10 kB each. */
export const inUnpack = (folder: string, records: number): Snare => ({
  program: 'tar',
  when: called(`-x*-C ${folder}/.slipway-*`),
  script: `exec "$real" --checkpoint=${records} --checkpoint-action=exec=${TRAP}/hold "$@"`,
});

/** When the first of an archive's files is in its place. */
export const inPlacing = (folder: string): Snare => ({
  program: 'mv',
  when: called(`-f -- ${folder}/.slipway-*/tree/*`),
  script: `"$real" -f -- "$3" ${folder}/; shift 3; hold; exec "$real" -f -- "$@"`,
});

/** Stops the real kubeadm as soon as it has said a line. It is niced, so that it gets no further meanwhile. */
export const inKubeadm = (command: string, line: string): Snare => ({
  program: 'kubeadm',
  when: called(`${command} *`),
  script: `mkfifo ${TRAP}/said; nice -n 19 "$real" "$@" >${TRAP}/said & pid=$!
    while IFS= read -r line; do
      case $line in *${quote(line)}*) [ -e ${TRAP}/held ] || { kill -STOP $pid; hold; kill -CONT $pid; } ;; esac
      printf '%s\\n' "$line" >>${TRAP}/output
    done <${TRAP}/said
    wait $pid`,
});

const HOLD = `#!/bin/sh
: >${TRAP}/held
until [ -e ${TRAP}/released ]; do sleep 0.3; done`;

export class Trap {
  private readonly shim: string;

  constructor(
    readonly node: string,
    private readonly snare: Snare,
  ) {
    this.shim = `/usr/local/sbin/${snare.program}`;
  }

  async set() {
    const { program, when, script } = this.snare;
    const shim = `#!/bin/sh
      real=$(PATH=/usr/local/bin:/usr/sbin:/usr/bin; command -v ${program})
      hold() { ${TRAP}/hold; }
      { ${when}; } && echo "$*" >>${TRAP}/calls && mkdir ${TRAP}/sprung 2>/dev/null || exec "$real" "$@"
      ${script}`;
    await lab.sh(
      this.node,
      `mkdir ${TRAP}; printf %s ${quote(HOLD)} >${TRAP}/hold; printf %s ${quote(shim)} >${this.shim}
      chmod +x ${TRAP}/hold ${this.shim}`,
    );
  }

  get isHolding() {
    return existsSync(this.pathOf('held'));
  }

  get calls() {
    return readFileSync(this.pathOf('calls'), 'utf8').trimEnd().split('\n');
  }

  release() {
    writeFileSync(this.pathOf('released'), '');
  }

  async remove() {
    await lab.sh(this.node, `rm -r ${this.shim} ${TRAP}`);
  }

  /** Not over the network, which may be cut. */
  private pathOf(name: string) {
    const pid = readFileSync(join(lab.paths.nodes, this.node, 'pid'), 'utf8').trim();
    return join('/proc', pid, 'root', TRAP, name);
  }
}
