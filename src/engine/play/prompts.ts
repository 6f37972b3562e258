import type { Prompter } from '../../base/prompter.ts';
import type { Play, Prompt } from '../../playbook/tree.ts';
import { trust } from '../../template/data.ts';
import { str } from '../../template/python/str.ts';
import { evaluate, resolve } from '../../template/render.ts';
import { toDict } from '../../template/value.ts';
import type { RunState } from '../run-state.ts';

/** A play with the answers to its vars_prompt. All are asked before the run, so that nobody has to stay for it. */
export async function withAnswers(play: Play, run: RunState): Promise<Play> {
  const answered = { ...play, vars: new Map(play.vars) };
  for (const prompt of play.prompts) {
    if (run.project.extraVars.has(prompt.name)) continue;
    const { name, encrypt, salt, origin } = prompt;
    const scope = run.variables.ofPlay(answered);
    const fallback = resolve(prompt.fallback ?? null, scope);
    const question =
      str(resolve(trust(prompt.question, origin), scope)) +
      (fallback === null || prompt.isPrivate ? '' : ` [${str(fallback)}]`);
    const { prompter } = run.options;
    if (!prompter)
      run.warn(`There is no terminal on which to ask for '${name}', so it has its default. Give it with -e.`, origin);
    const typed = prompter && (await ask(prompter, question, prompt));
    if (prompt.isPrivate) run.secrets.add(typed);
    const answer = typed || (fallback ?? typed ?? null);
    const hashing = scope.with(
      toDict({ answer: str(answer), scheme: encrypt?.replace(/_crypt$/, ''), salt: salt ?? null }),
    );
    answered.vars.set(name, encrypt ? evaluate('answer | password_hash(scheme, salt)', hashing, origin) : answer);
  }
  return answered;
}

async function ask(prompter: Prompter, question: string, prompt: Prompt): Promise<string> {
  const put = (text: string) => (prompt.isPrivate ? prompter.secret(text) : prompter.text(text));
  const answer = await put(question);
  if (!prompt.isConfirmed || answer === (await put(`confirm ${question}`))) return answer;
  return ask(prompter, question, prompt);
}
