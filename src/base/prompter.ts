/** Asks the person at the terminal. Where there is no terminal, there is no Prompter. */
export interface Prompter {
  confirm(question: string): Promise<boolean>;
  text(question: string): Promise<string>;
  /** The answer is not echoed. */
  secret(question: string): Promise<string>;
}
