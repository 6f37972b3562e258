import { Command } from 'commander';
import { examples } from '../examples.ts';
import type { EncryptFlags } from '../vault/keys.ts';
import { collect, withVaultFlags } from '../vault-flags.ts';

const files = () => import('../vault/files.ts');
const editing = () => import('../vault/edit.ts');

const OUTPUT = ['--output <file>', 'write here instead; - is stdout'] as const;
const ENCRYPT_ID = ['--encrypt-vault-id <id>', 'which of several passwords to encrypt with'] as const;

export function vaultCommand(): Command {
  const vault = new Command('vault').description('Encrypt and decrypt files and values, as ansible-vault does');
  const add = (usage: string, description: string, example: string) =>
    withVaultFlags(vault.command(usage))
      .description(description)
      .addHelpText('after', examples([`vault ${example}`]));

  add('create <file>', 'Write a new encrypted file in $EDITOR', 'create group_vars/all/vault.yml')
    .option(...ENCRYPT_ID)
    .action(async (file: string, flags: EncryptFlags) => (await editing()).create(file, flags));
  add('edit <file>', 'Change an encrypted file in $EDITOR', 'edit group_vars/all/vault.yml')
    .option(...ENCRYPT_ID)
    .action(async (file: string, flags: EncryptFlags) => (await editing()).edit(file, flags));
  add('view <file...>', 'Print what encrypted files hold', 'view secrets.yml --vault-id prod@prompt').action(
    async (names: string[], flags: EncryptFlags) => (await files()).view(names, flags),
  );
  add('encrypt [file...]', 'Encrypt files in place, or stdin', 'encrypt secrets.yml files/ca.key')
    .option(...OUTPUT)
    .option(...ENCRYPT_ID)
    .action(async (names: string[], flags: EncryptFlags) => (await files()).encrypt(names, flags));
  add('decrypt [file...]', 'Decrypt files in place, or stdin', 'decrypt secrets.yml --output -')
    .option(...OUTPUT)
    .action(async (names: string[], flags: EncryptFlags) => (await files()).decrypt(names, flags));
  add('encrypt_string [text...]', 'Print a !vault value for a YAML file', 'encrypt_string -p -n db_password')
    .option('-n, --name <variable>', "the variable's name; one for each text", collect)
    .option('--stdin-name <variable>', 'the name for the text on stdin')
    .option('-p, --prompt', 'ask for the text')
    .option(...OUTPUT)
    .option(...ENCRYPT_ID)
    .action(async (texts: string[], flags: EncryptFlags) =>
      (await import('../vault/strings.ts')).encryptStrings(texts, flags),
    );
  add('rekey <file...>', 'Give encrypted files a new password', 'rekey secrets.yml --new-vault-id prod@prompt')
    .option('--new-vault-password-file <file>', 'the new password')
    .option('--new-vault-id <id@source>', 'the new password, with its id')
    .action(async (names: string[], flags: EncryptFlags) => (await files()).rekey(names, flags));
  return vault;
}
