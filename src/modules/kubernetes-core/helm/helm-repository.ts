import { InputError, SlipwayError } from '../../../base/errors.ts';
import { sh } from '../../../base/shell-words.ts';
import { shownUrl } from '../../../base/url.ts';
import { succeeded } from '../../../host/errors.ts';
import { assume, type Probe } from '../../../host/probe.ts';
import { defineModule } from '../../module.ts';
import { choice, flag, path, text } from '../../types.ts';
import { CLIENT_ALIASES, type Client, COLLECTION, clientFor, clientParameters, perform } from '../client.ts';

export const helmRepository = defineModule({
  name: 'helm_repository',
  ...COLLECTION,
  summary: 'Adds or removes a repository of Helm charts.',
  aliases: {
    ...CLIENT_ALIASES,
    name: 'repo_name',
    url: 'repo_url',
    state: 'repo_state',
    username: 'repo_username',
    password: 'repo_password',
    force: 'force_update',
  },
  secrets: ['api_key', 'repo_password'],
  parameters: () => ({
    repo_name: text().describe('What charts call the repository.'),
    repo_url: text().optional().describe('Its URL.'),
    repo_state: choice('present', 'absent').default('present').describe('Whether helm knows it.'),
    repo_username: text().optional().describe('The user to log in as.'),
    repo_password: text().optional().describe("That user's password."),
    pass_credentials: flag().default(false).describe('Send the login to other domains too.'),
    force_update: flag().default(false).describe('Add it anew even if helm has one of that name.'),
    binary_path: path().default('helm').describe('The helm program.'),
    ...clientParameters(),
  }),

  async run({ repo_name: name, repo_url: url, repo_username: user, repo_password: password, ...given }, { host }) {
    if (!user !== !password) throw new InputError('repo_username and repo_password go together');
    const helm = await clientFor(host, 'helm', given, given.binary_path);
    const probe = urlOf(helm, name);
    const current = await host.look(probe);
    const change = async (summary: string, words: string[], after?: string) => {
      const stdin = password ? Buffer.from(password) : undefined;
      const leaves = [assume(probe, () => after)];
      const { stdout, stderr } = await perform(host, { summary, script: helm(...words), stdin, leaves });
      return { stdout, stderr, command: sh`${given.binary_path} ${words}` };
    };
    if (given.repo_state === 'absent')
      return current ? change(`remove the chart repository ${name}`, ['repo', 'remove', name]) : {};
    if (!url) throw new InputError("The helm_repository module needs the parameter 'repo_url'");
    if (current && !given.force_update) {
      if (current.replace(/\/$/, '') === url.replace(/\/$/, '')) return {};
      throw new SlipwayError(`The repository ${name} is already there, at ${shownUrl(current)}`, {
        mend: 'Set `force_update: true` to replace it.',
      });
    }
    const flags = [
      ...(user ? [`--username=${user}`, '--password-stdin'] : []),
      ...(given.pass_credentials ? ['--pass-credentials'] : []),
      ...(given.force_update ? ['--force-update'] : []),
    ];
    return change(`add the chart repository ${name} at ${shownUrl(url)}`, ['repo', 'add', name, url, ...flags], url);
  },
});

function urlOf(helm: Client, name: string): Probe<string | undefined> {
  return {
    script: `${sh`: ${name}`}\n${helm('repo', 'list', '--output=json')}`,
    parse(output) {
      if (output.stderr.includes('no repositories')) return undefined;
      const rows: { name: string; url: string }[] = JSON.parse(succeeded(output, "list helm's repositories"));
      return rows.find((row) => row.name === name)?.url;
    },
  };
}
