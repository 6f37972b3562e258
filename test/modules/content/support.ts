import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Header } from 'tar';
import { Downloads } from '../../../src/content/download/downloads.ts';
import { WatchedHost } from '../../../src/host/watched-host.ts';
import { content } from '../../../src/modules/content/content.ts';
import { contentVerify } from '../../../src/modules/content/content-verify.ts';
import { invoke } from '../../../src/modules/invoke.ts';
import { LayeredScope } from '../../../src/template/layered-scope.ts';
import { toDict, toJson } from '../../../src/template/value.ts';
import { parseYaml } from '../../../src/template/yaml/load.ts';
import { localHost, runModule } from '../../support/module.ts';
import { scratch } from '../../support/scratch.ts';

export const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
export const read = (...parts) => readFileSync(join(...parts), 'utf8');
export const tree = (root) => readdirSync(root, { recursive: true }).sort();

/** Changes a file's bytes and leaves its mtime as it was. */
export function editUnseen(path, text) {
  const reference = join(scratch(), 'time');
  execFileSync('touch', ['-r', path, reference]);
  writeFileSync(path, text);
  execFileSync('touch', ['-r', reference, path]);
}

/** Members are text, or a header's fields with `text`. Any name is written as it is. */
export function tarOf(members) {
  const blocks = Object.entries(members).flatMap(([path, member]) => {
    const { text = '', ...fields } = typeof member === 'string' ? { text: member } : member;
    const [header, body] = [Buffer.alloc(512), Buffer.from(text)];
    const usual = { type: 'File', mode: 0o755, uid: 4321, gid: 4321, mtime: new Date(1e12) };
    new Header({ ...usual, path, size: body.length, ...fields }).encode(header);
    return [header, body, Buffer.alloc(-body.length & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

const UTILITIES = 'sh cat stat mv rm mkdir chmod chown sha256sum sha1sum md5sum id head tail grep mktemp';

/** A host that has the base utilities and only these tools. */
export function hostWith(tools, environment = {}) {
  const bin = scratch();
  const paths = execFileSync('sh', ['-c', `for name in ${UTILITIES} ${tools}; do command -v $name; done; :`]);
  for (const path of String(paths).trim().split('\n')) symlinkSync(path, join(bin, path.split('/').at(-1)));
  return localHost({ environment: { PATH: bin, ...environment } });
}

export const isInstalled = (tool) => process.env.PATH.split(':').some((folder) => existsSync(join(folder, tool)));

const SYSTEMCTL = `#!/bin/sh
here=\${0%/*}; eval "unit=\\\${$#}"
case $1:$unit in
  show:absent.service) echo LoadState=not-found ;;
  show:stopped.service) printf 'LoadState=loaded\\nActiveState=inactive\\n' ;;
  show:starting.service) printf 'LoadState=loaded\\nActiveState=activating\\nSubState=start\\n' ;;
  show:failed.service) printf 'LoadState=loaded\\nActiveState=failed\\n' ;;
  show:*) printf 'LoadState=loaded\\nActiveState=active\\n' ;;
  *) [ ! -e "$here/broken" ] && echo "$*" >>"$here/log" ;;
esac
`;

/** A scratch folder as a node, with a systemctl that only keeps a log. Each `apply` is a run of its own. */
export function node(files = {}) {
  const [root, receipts, role] = [scratch(), scratch(), scratch(files)];
  const bin = scratch({ systemctl: SYSTEMCTL, log: '' });
  chmodSync(join(bin, 'systemctl'), 0o755);
  const changes = [];
  const real = localHost({ environment: { PATH: `${bin}:${process.env.PATH}`, no_proxy: '*' } });
  const host = new WatchedHost(real, (change) => void changes.push(change));

  async function apply(yaml, { variables = {}, defaults = '{}', ...args } = {}) {
    changes.length = 0;
    const values = toDict({ root, content_receipts_dir: receipts, ...variables });
    const scope = new LayeredScope([{ values }, { data: parseYaml(defaults, 'defaults.yml') }], [role]);
    const downloads = new Downloads({ cache: scratch(), env: {}, onProgress: () => undefined });
    const manifest = parseYaml(yaml, 'content.yml');
    const given = toDict(args).set('manifest', manifest);
    const { result } = await invoke(content, given, { host, controller: real, scope, downloads });
    await downloads.close();
    return toJson(result);
  }

  function verify(args = {}) {
    changes.length = 0;
    return runModule(contentVerify, args, { host, controller: real, variables: { content_receipts_dir: receipts } });
  }

  const systemctl = () => read(bin, 'log').split('\n').slice(0, -1);
  return { root, receipts, role, bin, changes, apply, verify, systemctl };
}
