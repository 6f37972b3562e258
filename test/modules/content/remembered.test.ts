import { chmodSync, readdirSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Downloads } from '../../../src/content/download/downloads.ts';
import { knownDigests } from '../../../src/content/known-digests.ts';
import { Doubts } from '../../../src/host/planned/doubts.ts';
import { PlannedHost } from '../../../src/host/planned/planned-host.ts';
import { PlannedMachine } from '../../../src/host/planned/planned-machine.ts';
import { RealHost } from '../../../src/host/real/real-host.ts';
import { Connection } from '../../../src/host/shell/connection.ts';
import { bytesSource } from '../../../src/host/source.ts';
import { unarchive } from '../../../src/modules/content/unarchive.ts';
import { LocalTransport } from '../../../src/transport/local.ts';
import { runModule } from '../../support/module.ts';
import { scratch } from '../../support/scratch.ts';
import { editUnseen, read, sha256, tarOf } from './support.ts';

const [BIG, OTHER] = ['a', 'b'].map((letter) => letter.repeat(1_000_000));

/** A host whose clock is ahead, so that its files count as settled. `ran` tells what it did since it was last asked. */
function machine({ secondsAhead = 60, cache = scratch(), stat = '' } = {}) {
  const connection = new Connection(new LocalTransport());
  onTestFinished(() => connection.close());
  const scripts = [];
  const prelude = `date() { echo $(($(command date +%s) + ${secondsAhead})); }\n${stat}\n`;
  const run = (script, options) => {
    scripts.push(script);
    return connection.shell().run(prelude + script, options);
  };
  return {
    cache,
    host: new RealHost({ run }),
    downloads: new Downloads({ cache, env: {}, onProgress() {} }),
    ran: (word) => scripts.splice(0).some((script) => script.includes(word)),
  };
}

describe('the digest of a big file', () => {
  async function hashedOnce(options) {
    const [on, path] = [machine(options), `${scratch({ big: BIG })}/big`];
    expect([await knownDigests(on)(path), on.ran('sha256sum')]).toEqual([sha256(BIG), true]);
    return { ...on, path, again: async () => [await knownDigests(on)(path), on.ran('sha256sum')] };
  }

  test('is taken once, and again after an edit that keeps the size and the mtime', async () => {
    const { path, again } = await hashedOnce();
    expect(await again()).toEqual([sha256(BIG), false]);
    editUnseen(path, OTHER);
    expect(await again()).toEqual([sha256(OTHER), true]);
  });

  test.each([
    ['the file is fresh', { secondsAhead: -60 }],
    ['it is on NFS', { stat: 'stat() { if [ "$1" = -f ]; then echo 6969; else command stat "$@"; fi; }' }],
    ['the cache cannot be written', { cache: '/dev/null/cache' }],
  ])('is taken each time when %s', async (_, options) => {
    expect(await (await hashedOnce(options)).again()).toEqual([sha256(BIG), true]);
  });

  test('is taken again when its record is damaged', async () => {
    const { cache, again } = await hashedOnce();
    const record = `${cache}/digests-1/${readdirSync(`${cache}/digests-1`)[0]}`;
    writeFileSync(record, read(record).replace(sha256(BIG), sha256(OTHER)));
    expect(await again()).toEqual([sha256(BIG), true]);
  });

  test('is that of what a plan has written there', async () => {
    const { host: real, downloads, path } = await hashedOnce();
    const host = new PlannedHost(real, new PlannedMachine(), { name: 'plan', user: '', doubts: new Doubts('plan') });
    await host.apply({ kind: 'write', path, source: bytesSource(OTHER) });
    expect(await knownDigests({ host, downloads })(path)).toBe(sha256(OTHER));
  });
});

describe('a big archive on the host', () => {
  const archive = (big) =>
    tarOf({ 'bin/big': big, small: 'small', link: { type: 'SymbolicLink', linkpath: 'bin/big' } });

  async function unpacked(options) {
    const { host, downloads, cache, ran } = machine(options);
    const [dest, src] = [scratch(), `${scratch({ archive: archive(BIG) })}/archive`];
    async function run(more) {
      const result = await runModule(unarchive, { src, dest, remote_src: true, ...more }, { host, downloads });
      expect(result.failed).toBe(false);
      return { changed: result.changed, compared: ran('--compare') };
    }
    await run();
    return { src, dest, cache, run };
  }

  test('is compared by tar once, for all hosts', async () => {
    const { cache, run } = await unpacked();
    expect(await run()).toEqual({ changed: false, compared: true });
    expect(await (await unpacked({ cache })).run()).toEqual({ changed: false, compared: false });
  });

  test('is not learnt from files that are fresh', async () => {
    const { run } = await unpacked({ secondsAhead: -60 });
    expect([await run(), await run()]).toEqual(Array(2).fill({ changed: false, compared: true }));
  });

  test('is learnt for each selection of members', async () => {
    const { dest, run } = await unpacked();
    await run({ exclude: ['small'] });
    rmSync(`${dest}/small`);
    expect((await run()).changed).toBe(true);
  });

  test.each([
    ['a big file is edited', ({ dest }) => editUnseen(`${dest}/bin/big`, OTHER), BIG],
    ['a small file is edited', ({ dest }) => editUnseen(`${dest}/small`, 'smell'), BIG],
    ['a file is lost', ({ dest }) => rmSync(`${dest}/small`), BIG],
    ['a mode is changed', ({ dest }) => chmodSync(`${dest}/small`, 0o600), BIG],
    ['a link is turned', ({ dest }) => [rmSync(`${dest}/link`), symlinkSync('small', `${dest}/link`)], BIG],
    ['the archive is edited', ({ src }) => editUnseen(src, archive(OTHER)), OTHER],
  ])('is unpacked again when it is known and %s', async (_, edit, big) => {
    const { run, src, dest } = await unpacked();
    await run();
    edit({ src, dest });
    expect([(await run()).changed, (await run()).changed]).toEqual([true, false]);
    const small = [read(dest, 'small'), statSync(`${dest}/small`).mode & 0o777];
    expect([sha256(read(dest, 'link')), ...small]).toEqual([sha256(big), 'small', 0o755]);
  });
});
