import { type Command, Option } from 'commander';

export interface VaultFlags {
  readonly vaultId?: string[];
  readonly vaultPasswordFile?: string[];
  readonly vaultPassFile?: string[];
  readonly askVaultPass?: boolean;
  readonly askVaultPassword?: boolean;
}

export const collect = (value: string, earlier: string[] = []) => [...earlier, value];

export function withVaultFlags(command: Command): Command {
  return command
    .optionsGroup('Vault:')
    .option('--vault-password-file <file>', 'a file that holds a password, or a program that prints it', collect)
    .option('--vault-id <id@source>', 'a named password: ID@FILE or ID@prompt; may be repeated', collect)
    .option('-J, --ask-vault-pass', 'ask for the password')
    .addOption(new Option('--vault-pass-file <file>').argParser(collect).hideHelp())
    .addOption(new Option('--ask-vault-password').hideHelp());
}
