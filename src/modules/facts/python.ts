import type { Facts, Snapshot } from './snapshot.ts';

/** Slipway needs no Python, but playbooks choose packages by it. A host that has none has none of these facts. */
export function pythonFacts(snapshot: Snapshot): Facts {
  const [, executable, ...numbers] = /^(.+)\nPython (\d+)\.(\d+)\.(\d+)/.exec(snapshot.section('python')) ?? [];
  if (!executable) return {};
  const [major, minor, micro] = numbers.map(Number);
  return {
    python_version: numbers.join('.'),
    python: {
      executable,
      type: 'cpython',
      version: { major, minor, micro, releaselevel: 'final', serial: 0 },
      version_info: [major, minor, micro, 'final', 0],
    },
  };
}

export function interpreterOf(snapshot: Snapshot): string | undefined {
  return snapshot.section('python').split('\n')[0] || undefined;
}
