export type Version = readonly [major: number, minor: number, patch: number];

/** Reads `1.36.4`, `v1.36.4` and `1.37.0-rc.1`. */
export function parseVersion(text: string): Version | undefined {
  const [, major, minor, patch] = /^v?(\d+)\.(\d+)\.(\d+)(?:-[\w.]+)?$/.exec(text) ?? [];
  return patch === undefined ? undefined : [Number(major), Number(minor), Number(patch)];
}

export function isAtLeast(version: readonly number[], ...floor: number[]): boolean {
  const differing = floor.findIndex((part, index) => part !== version[index]);
  return differing < 0 || (version[differing] ?? 0) > (floor[differing] ?? 0);
}
