import type { Hop } from '../ssh/hop.ts';
import { trustQuestion } from '../ssh/host-key.ts';
import type { Ask } from '../ssh/terminal.ts';

// ssh starts a server's own questions with "(user@host)", so a server cannot pass one off as these.
const UNKNOWN_HOST = /^The authenticity of host '([^' ]+)/;
const PASSPHRASE = /^Enter passphrase for /;

/** What the user has said in this run, by the question, which names the key. */
export class Answers {
  readonly passphrases = new Map<string, Promise<string>>();
  readonly trusted = new Set<string>();
}

/** A key's type and fingerprint, from ssh's words about it. */
export function fingerprintIn(text: string): string | undefined {
  const [, type, print] = /(\S+) key (?:fingerprint is:?|sent by the remote host is)\s+(\S+?)\.?$/m.exec(text) ?? [];
  return print && `${type} ${print}`;
}

/** Answers what ssh asks during one login. An empty answer declines. */
export class Questions {
  /** The host key that was not trusted. */
  declinedKey: string | undefined;
  private readonly given = new Map<string, Promise<string>>();

  constructor(
    private readonly hop: Hop,
    private readonly ask: Ask | undefined,
    private readonly answers: Answers,
  ) {}

  /** @param isFromProxy It comes from an ssh in the user's ProxyCommand, which logs in to another host. */
  async answer(question: string, isFromProxy: boolean): Promise<string> {
    const [, unknownHost] = UNKNOWN_HOST.exec(question) ?? [];
    if (unknownHost) return this.trust(unknownHost, fingerprintIn(question) ?? 'a key', isFromProxy);
    if (PASSPHRASE.test(question)) return this.passphrase(question);
    const { password } = this.hop.login;
    const wantsPassword = /^\(\S+@\S+\) .*passwor|^\S+@\S+ password: $/is.test(question);
    return password !== undefined && wantsPassword && !isFromProxy ? password : this.secret(question);
  }

  private async trust(host: string, print: string, isFromProxy: boolean): Promise<string> {
    const { trusted } = this.answers;
    const question = trustQuestion(host, print);
    await this.ask?.(async (prompter) => {
      if (!trusted.has(question) && (await prompter.confirm(question))) trusted.add(question);
    });
    if (trusted.has(question)) return 'yes';
    if (!isFromProxy) this.declinedKey = print;
    return 'no';
  }

  /** ssh asks again only if the last answer was wrong. Another login may have got a better one since. */
  private passphrase(question: string): Promise<string> {
    const known = this.answers.passphrases.get(question);
    const answer = known && known !== this.given.get(question) ? known : this.secret(question);
    this.answers.passphrases.set(question, answer);
    this.given.set(question, answer);
    return answer;
  }

  private async secret(question: string): Promise<string> {
    return (await this.ask?.((prompter) => prompter.secret(question.trim()))) ?? '';
  }
}
