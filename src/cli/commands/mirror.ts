import { Command } from 'commander';
import type { MirrorFlags } from '../mirror/settings.ts';

export function mirrorCommand(): Command {
  return new Command('mirror')
    .description('Serve images to nodes, from a cache of registries or from a bundle')
    .argument('[registry...]', 'the only registries to forward to, each as NAME or NAME=URL')
    .option('--bundle <file>', "serve this bundle's images, and ask no registry")
    .option('--listen <[address:]port>', 'where to answer; whoever reaches it can pull', '127.0.0.1:5000')
    .option('--cache <folder>', 'where to keep what was pulled (default: mirror, in the download cache)')
    .option('--tls-cert <file>', 'speak HTTPS, with this certificate chain')
    .option('--tls-key <file>', "the certificate's key")
    .action(async (registries: string[], flags: MirrorFlags) => {
      const { serveMirror } = await import('../mirror/serve.ts');
      await serveMirror(registries, flags);
    });
}
