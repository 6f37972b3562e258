import { oncePerText } from '../base/shared-work.ts';
import type { Json } from '../template/value.ts';

const MASK = '********';
/** Masking anything shorter would garble ordinary words. */
const FEWEST_CHARACTERS = 4;

/** What is secret by its look. Where there is a group, it is what comes before the secret. */
const PATTERNS = [
  /()\b[a-z0-9]{6}\.[a-z0-9]{16}\b/g,
  /(-----BEGIN [A-Z ]*PRIVATE KEY-----)[\s\S]*?(?=-----END|$)/g,
  /((?:--certificate-key[ =]|certificateKey: ?|Using certificate key:\s+|client-key-data: ?)["']?)[\w+/=]{16,}/g,
  /(\b[a-z]+:\/\/[^\s/:@]+:)[^\s/@]+(?=@)/g,
];

/** A setting or an option whose name says that its value is secret; not one that names a file, or is a switch. */
const SECRET_SETTING =
  /((?:passw(?:or)?d|_pass|secret|token|(?:api|access|secret|private)[-_]?key|authorization|\bauth)["']?(?:[ \t]*[:=][ \t]*|(?<=--[\w-]+) +))(?!(?:true|false|yes|no)\b|\{\{)(?:"[^"\n]+"|'[^'\n]+'|(?:Basic |Bearer )?[^\s"',]+)/gi;

/** Keeps passwords, bootstrap tokens and keys out of everything that a run says. */
export class Secrets {
  private readonly known = new Set<string>();
  /** What it remembers holds until there is a new secret. */
  private settingsMasker: ((text: string) => string) | undefined;

  add(secret: string | undefined): void {
    if (secret === undefined || secret.length < FEWEST_CHARACTERS || this.known.has(secret)) return;
    this.known.add(secret);
    this.settingsMasker = undefined;
  }

  maskText(text: string): string {
    let masked = text;
    for (const secret of this.known) masked = masked.replaceAll(secret, MASK);
    return PATTERNS.reduce((rest, pattern) => rest.replace(pattern, `$1${MASK}`), masked);
  }

  /** For diffs and commands, which show text that nobody asked to see. */
  maskSettings(text: string): string {
    this.settingsMasker ??= oncePerText((each) => this.maskText(each).replace(SECRET_SETTING, `$1${MASK}`));
    return this.settingsMasker(text);
  }

  mask(json: Json): Json {
    if (typeof json === 'string') return this.maskText(json);
    if (json === null || typeof json !== 'object') return json;
    if (!Array.isArray(json))
      return Object.fromEntries(Object.entries(json).map(([key, item]) => [key, this.mask(item)]));
    // A secret may span the lines of `stdout_lines`.
    const lines = json.length > 1 && json.every((item) => typeof item === 'string' && !item.includes('\n'));
    return lines ? this.maskText(json.join('\n')).split('\n') : json.map((item) => this.mask(item));
  }
}
