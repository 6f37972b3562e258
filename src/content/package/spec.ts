/** The architectures as releases name them, each with its name in the two formats. */
export const ARCHITECTURES = {
  amd64: { deb: 'amd64', rpm: 'x86_64' },
  arm64: { deb: 'arm64', rpm: 'aarch64' },
  ppc64le: { deb: 'ppc64el', rpm: 'ppc64le' },
  riscv64: { deb: 'riscv64', rpm: 'riscv64' },
  s390x: { deb: 's390x', rpm: 's390x' },
  all: { deb: 'all', rpm: 'noarch' },
} as const;

export type Architecture = keyof typeof ARCHITECTURES;
export type Format = 'deb' | 'rpm';

/** Another package, at any version or within a bound. */
export interface Relation {
  readonly name: string;
  readonly bound?: { readonly operator: string; readonly version: string };
}

/** What a package says of itself. Each text is one line, and has been checked to suit both formats. */
export interface Spec {
  readonly name: string;
  readonly version: string;
  readonly revision: string;
  readonly architecture: Architecture;
  readonly summary: string;
  readonly maintainer: string;
  readonly license: string;
  readonly depends: readonly Relation[];
  readonly conflicts: readonly Relation[];
  readonly replaces: readonly Relation[];
  /** Units that the package turns on, beyond those with the tag `service`. */
  readonly services: readonly string[];
}
