import { defineModule } from '../../module.ts';
import { choice, integer, list, text } from '../../types.ts';
import { type Certificate, endsWithin } from './expiry.ts';
import { certificateSettings, gatherMembers, type Member } from './member.ts';
import { authorityWarning, expiryTable } from './report.ts';
import { roll } from './roll.ts';
import { signerFinder } from './signers.ts';

export const certificateExpiry = defineModule({
  name: 'certificate_expiry',
  collection: 'slipway',
  summary: "Shows when each of the cluster's certificates expires, and warns of a CA that is near its end.",
  onlyReads: true,
  showsResult: true,
  parameters: () => ({
    hosts: list(text()).describe('Nodes, and hosts of an external etcd.'),
    days: integer().default(30).describe('How near is near.'),
  }),

  async run({ hosts, days }, context) {
    const members = (await gatherMembers(hosts, context)).filter(({ certificates }) => certificates.length > 0);
    for (const warning of authorityWarning(members, days)) context.warn(warning);
    return { msg: members.length > 0 ? expiryTable(members) : 'No host has certificates of a cluster.' };
  },
});

export const renewCertificates = defineModule({
  name: 'renew_certificates',
  collection: 'slipway',
  summary: "Renews the cluster's certificates, and has each component take them up, on one control plane at a time.",
  parameters: () => ({
    hosts: list(text()).describe('Nodes, and hosts of an external etcd.'),
    renew: choice('due', 'all', 'none').default('due').describe('Which. A CA is never renewed.'),
    days: integer().default(30).describe('A certificate is due this long before it expires.'),
    timeout: integer().default(600).describe('Seconds to wait for each component to be healthy.'),
  }),

  async run({ hosts, renew, days, timeout }, context) {
    if (renew === 'none') return {};
    const { conceal, progress } = context;
    const settings = certificateSettings(context);
    const signerOf = signerFinder(context);
    const isDue = ({ isTrusted }: Member, certificate: Certificate) =>
      certificate.authority !== undefined &&
      (isTrusted || certificate.usedBy === 'kubelet') &&
      (renew === 'all' || endsWithin(certificate, days));

    const jobs = (await gatherMembers(hosts, context)).map(async (member) => {
      const orders = member.certificates
        .filter((certificate) => isDue(member, certificate))
        .map(async (certificate) => {
          return { member, certificate, settings, conceal, signer: await signerOf(member, certificate) };
        });
      return { member, orders: await Promise.all(orders) };
    });
    const options = { pki: settings.certificatesDir, seconds: timeout, progress };
    return { changed: await roll(await Promise.all(jobs), options) };
  },
});
