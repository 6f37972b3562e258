// A backup is a gzipped tar file of these members. docs/backup.md describes it for users.

export const FORMAT_VERSION = 1;
export const FORMAT_NAME = 'slipway-backup';

/** `key=value` lines. In every version it comes first, and starts with the format's name and version. */
export const MANIFEST = 'manifest';
/** Of every other member, as sha256sum writes them. */
export const CHECKSUMS = 'SHA256SUMS';
export const SNAPSHOT = 'snapshot.db';
export const PKI = 'pki';
/** Only where the API server encrypts what it stores. */
export const ENCRYPTION_CONFIG = 'encryption-config';
/** Only where Slipway keeps a table of the nodes' pod subnets. */
export const POD_ROUTES = 'pod-routes';

export const FIELDS = [
  'created',
  'kubernetes_version',
  'endpoint',
  'pod_subnet',
  'service_subnet',
  'cluster_domain',
] as const;

export type Manifest = Readonly<Record<(typeof FIELDS)[number], string>>;

/** What makes a cluster the same one to its nodes, users and service accounts. */
export const IDENTITY = ['ca.crt', 'ca.key', 'sa.key', 'sa.pub'].map((name) => `${PKI}/${name}`);
