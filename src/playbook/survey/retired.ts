import { InputError } from '../../base/errors.ts';
import { readTextFile } from '../../base/text-file.ts';
import type { Vault } from '../../base/vault/vault.ts';
import { statOf } from './names.ts';

const RETIRED =
  /(?:apt|yum)\.kubernetes\.io|packages\.cloud\.google\.com\/(?:apt\b.*\bkubernetes|yum\/repos\/kubernetes)/;
const MOST_BYTES = 1024 * 1024;
const STABLE = 'https://pkgs.k8s.io/core:/stable:/v1.MINOR';

/** Each line of a file that names a Kubernetes package repository that was shut down. */
export function retiredInFile(file: string, vault: Vault): InputError[] {
  const info = statOf(file);
  if (!info?.isFile() || info.size > MOST_BYTES) return [];
  try {
    return retiredIn(readTextFile(file, vault), file);
  } catch (error) {
    // A file that is binary, or locked, names nothing that can be read.
    if (error instanceof InputError) return [];
    throw error;
  }
}

export function retiredIn(text: string, file: string): InputError[] {
  if (!RETIRED.test(text)) return [];
  return text.split('\n').flatMap((line, index) => {
    const found = RETIRED.exec(line.replace(/(^|\s)#.*/, ''))?.[0];
    if (!found) return [];
    const replacement = found.includes('yum')
      ? `baseurl=${STABLE}/rpm/ and gpgkey=${STABLE}/rpm/repodata/repomd.xml.key`
      : `'deb [signed-by=/etc/apt/keyrings/kubernetes.asc] ${STABLE}/deb/ /' and the key ${STABLE}/deb/Release.key`;
    return new InputError(`The Kubernetes packages at ${found.split('/')[0]} are gone`, {
      origin: { file, line: index + 1 },
      mend: `Use ${replacement}; each minor version has its own repository.`,
    });
  });
}
