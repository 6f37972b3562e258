import { SlipwayError } from '../../../base/errors.ts';
import type { Host } from '../../../host/host.ts';
import { type ModuleContext, ModuleError } from '../../module.ts';
import { type Certificate, hasExpired } from './expiry.ts';
import { type Member, trustedHosts } from './member.ts';
import { CA_MEND } from './report.ts';

/** Gives a way to find the host that can renew a certificate: its own, or else one with the key of the same CA. */
export function signerFinder(context: ModuleContext): (member: Member, certificate: Certificate) => Promise<Host> {
  const others = new Map<string, Promise<Host | undefined>>();

  const search = async (authority: string, digest: string | undefined) => {
    for (const name of trustedHosts(context)) {
      try {
        const host = await context.fleet.reach(name);
        if ((await host.stat(`${authority}.key`)) && (await host.digest(`${authority}.crt`)) === digest) return host;
      } catch (error) {
        // One that cannot be reached has been reported, and the next may do as well.
        if (!(error instanceof SlipwayError)) throw error;
      }
    }
    return undefined;
  };

  return async ({ host, machine, certificates }, { name, path, authority = '', usedBy }) => {
    const ca = certificates.find((each) => each.path === `${authority}.crt`);
    if (ca && hasExpired(ca)) throw new ModuleError(`The CA ${ca.path} on ${host} has expired`, { mend: CA_MEND });
    const [key, digest] = await Promise.all([machine.stat(`${authority}.key`), machine.digest(`${authority}.crt`)]);
    if (key) return machine;
    const wanted = `${authority} ${digest}`;
    if (!others.has(wanted)) others.set(wanted, search(authority, digest));
    const signer = (usedBy === 'kubelet' || path.endsWith('.crt')) && (await others.get(wanted));
    if (signer) return signer;
    throw new ModuleError(`Cannot renew ${name} on ${host}: ${authority}.key, the key of its CA, is not to be found`, {
      mend: 'No host was changed. Put the key on the control plane, or have whoever keeps it issue the certificate.',
    });
  };
}
