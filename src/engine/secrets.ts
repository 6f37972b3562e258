import { InputErrors, SlipwayError } from '../base/errors.ts';
import { oncePerText } from '../base/shared-work.ts';
import { repr, str } from '../template/python/str.ts';
import type { Json, Value } from '../template/value.ts';
import type { Access } from './hosts/access.ts';

const MASK = '********';
/** Stands for what `no_log` hides. */
export const HIDDEN = '(hidden)';
/** Masking anything shorter would garble ordinary words. */
const FEWEST_CHARACTERS = 4;

/** A shorter line of a secret, such as `data:`, is in many other texts too. */
const FEWEST_LINE_CHARACTERS = 8;

/** All that a `no_log` task printed is a secret, and copies of a long text would only fill the memory. */
const MOST_REWRITTEN_CHARACTERS = 1_000_000;

/** What is secret by its look. Where there is a group, it is what comes before the secret. */
const PATTERNS = [
  /()\b[a-z0-9]{6}\.[a-z0-9]{16}\b/g,
  /(-----BEGIN [A-Z ]*PRIVATE KEY-----)[\s\S]*?(?=-----END|$)/g,
  /((?:--certificate-key[ =]|certificateKey: ?|Using certificate key:\s+|client-key-data: ?)["']?)[\w+/=]{16,}/g,
  /(\b[a-z]+:\/\/[^\s/:@]+:)[^\s/@]+(?=@)/g,
  /([?&][\w-]*(?:token|password|secret|signature|api[-_]?key)=)[^\s&#"']+/gi,
  /(Authorization["']?: ?["']?(?:Basic|Bearer) )[\w.~+/=-]+/gi,
];

const PASSWORD_VARIABLE = /^ansible_(?:(?:ssh|become|sudo|su)_)?pass(?:word)?$/;

/** A setting or an option whose name says that its value is secret; not one that names a file, or is a switch. */
const SECRET_SETTING =
  /((?:passw(?:or)?d|_pass|secret|token|(?:api|access|secret|private)[-_]?key|authorization|\bauth)["']?(?:[ \t]*[:=][ \t]*|(?<=--[\w-]+) +))(?!(?:true|false|yes|no)\b|\{\{)(?:"[^"\n]+"|'[^'\n]+'|(?:Basic |Bearer )?[^\s"',]+)/gi;

/** A short secret is masked only where it stands alone, and not inside a word, a path or a version. */
function patternFor(secret: string): string | RegExp {
  if (secret.length >= FEWEST_CHARACTERS) return secret;
  return new RegExp(`(?<!\\w[./-]?)${secret.replace(/\W/g, '\\$&')}(?![./-]?\\w)`, 'g');
}

/** A text, and the forms in which it most often travels: quoted for JSON, Python, YAML or a shell, or encoded. */
function formsOf(text: string): string[] {
  if (text.length > MOST_REWRITTEN_CHARACTERS) return [text];
  const bytes = Buffer.from(text);
  const quoted = [JSON.stringify(text), repr(text)].map((each) => each.slice(1, -1));
  const apostrophes = ["''", `'"'"'`].map((spelling) => text.replaceAll("'", spelling));
  return [text, ...quoted, ...apostrophes, bytes.toString('base64'), encodeURIComponent(bytes.toString())];
}

type Masker = (text: string) => string;

/** The longest first, or a secret that holds another would be left half shown. */
function maskerOf(secrets: Iterable<string>): Masker {
  const patterns = [...secrets].sort((one, other) => other.length - one.length).map(patternFor);
  return (text) => patterns.reduce<string>((rest, pattern) => rest.replaceAll(pattern, MASK), text);
}

/** Keeps passwords, bootstrap tokens and keys out of everything that a run says. */
export class Secrets {
  private readonly known = new Set<string>();
  private readonly decrypted = new Set<string>();
  /** Each is made when it is first needed, and holds until there is a new secret. */
  private maskers: { decrypted?: Masker; all?: Masker; settings?: Masker } = {};

  add(secret: string | undefined): void {
    if (secret === undefined || secret.length < FEWEST_CHARACTERS || this.known.has(secret)) return;
    for (const form of formsOf(secret)) this.known.add(form);
    this.maskers = { decrypted: this.maskers.decrypted };
  }

  /** A password is secret from when a template first reads it, which may be before a connection does. */
  readonly hearVariable = (name: string, value: Value): void => {
    if (value !== null && PASSWORD_VARIABLE.test(name)) this.add(str(value));
  };

  addPasswords({ target, become }: Access): void {
    if (target !== 'local') this.add(target.password);
    this.add(become?.password);
  }

  /** A vault's secret, however short, and each of its lines. */
  addDecrypted(secret: string): void {
    const text = secret.trim();
    if (!/[\p{L}\p{N}]/u.test(text) && text.length < FEWEST_CHARACTERS) return;
    const lines = text.split('\n').map((line) => line.trim());
    const parts = lines.filter((line) => line.length >= FEWEST_LINE_CHARACTERS);
    for (const form of [...formsOf(text), Buffer.from(secret).toString('base64'), ...parts]) this.decrypted.add(form);
    this.maskers = {};
  }

  /** A diff with such a secret is hidden whole, as the line that it replaces holds the old one. */
  holdsDecrypted(text: string): boolean {
    return this.maskDecrypted(text) !== text;
  }

  maskDecrypted(text: string): string {
    this.maskers.decrypted ??= maskerOf(this.decrypted);
    return this.maskers.decrypted(text);
  }

  maskText(text: string): string {
    this.maskers.all ??= maskerOf([...this.decrypted, ...this.known]);
    return PATTERNS.reduce((rest, pattern) => rest.replace(pattern, `$1${MASK}`), this.maskers.all(text));
  }

  /** For diffs and commands, which show text that nobody asked to see. */
  maskSettings(text: string): string {
    this.maskers.settings ??= oncePerText((each) => this.maskText(each).replace(SECRET_SETTING, `$1${MASK}`));
    return this.maskers.settings(text);
  }

  /** For an error that ends the run, and so passes through no task's outcome. */
  maskError(error: unknown): unknown {
    if (error instanceof InputErrors) for (const each of error.errors) this.maskError(each);
    if (!(error instanceof SlipwayError)) return error;
    return Object.assign(error, {
      message: this.maskText(error.message),
      mend: error.mend && this.maskText(error.mend),
    });
  }

  mask(json: Json): Json {
    if (typeof json === 'string') return this.maskText(json);
    if (typeof json === 'number' && json >= 1000 && this.decrypted.has(String(json))) return MASK;
    if (json === null || typeof json !== 'object') return json;
    if (!Array.isArray(json))
      return Object.fromEntries(Object.entries(json).map(([key, item]) => [this.maskText(key), this.mask(item)]));
    // A secret may span the lines of `stdout_lines`.
    const lines = json.length > 1 && json.every((item) => typeof item === 'string' && !item.includes('\n'));
    return lines ? this.maskText(json.join('\n')).split('\n') : json.map((item) => this.mask(item));
  }
}
