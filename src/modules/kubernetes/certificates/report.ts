import { type Certificate, describeExpiry, endsWithin } from './expiry.ts';

export interface Holder {
  /** In the inventory. */
  readonly host: string;
  readonly certificates: readonly Certificate[];
}

export const CA_MEND =
  'Slipway does not renew a CA. Sign it anew with its own key, as docs/certificates.md shows, and then run `slipway run certs -e certs_renew=all`.';
const MOST_LINES = 10;

export function expiryTable(holders: readonly Holder[]): string {
  const rows = holders.flatMap(({ host, certificates }) =>
    certificates.map((certificate) => [
      host,
      certificate.authority ? certificate.name : `${certificate.name} (CA)`,
      certificate.expires?.toISOString().slice(0, 16).replace('T', ' ') ?? '?',
      describeExpiry(certificate),
    ]),
  );
  const table = [['HOST', 'CERTIFICATE', 'UNTIL (UTC)', 'STATE'], ...rows];
  const widths = [0, 1, 2].map((column) => Math.max(...table.map((row) => row[column]?.length ?? 0)));
  return table.map((row) => row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ')).join('\n');
}

export function authorityWarning(holders: readonly Holder[], days: number): string[] {
  const lines = linesAbout(holders, (each) => !each.authority && endsWithin(each, days));
  return lines.length > 0 ? [['A certificate authority is at its end:', ...lines, CA_MEND].join('\n')] : [];
}

export function expiryWarnings(holders: readonly Holder[], days: number): string[] {
  const lines = linesAbout(holders, (each) => each.authority !== undefined && endsWithin(each, days));
  const warning = ['Certificates need renewing:', ...lines, 'Run `slipway run certs`.'].join('\n');
  return [...(lines.length > 0 ? [warning] : []), ...authorityWarning(holders, days)];
}

/** A line for each host and day, since kubeadm makes a host's certificates all at once. */
function linesAbout(holders: readonly Holder[], isMeant: (certificate: Certificate) => boolean): string[] {
  const lines = holders.flatMap(({ host, certificates }) => {
    const meant = certificates.filter(isMeant);
    return [...new Set(meant.map(describeExpiry))].map((when) => {
      const names = meant.filter((each) => describeExpiry(each) === when).map(({ name }) => name);
      return `- ${host}: ${names.join(', ')} (${when})`;
    });
  });
  return lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES), `- and ${lines.length - MOST_LINES} more`] : lines;
}
