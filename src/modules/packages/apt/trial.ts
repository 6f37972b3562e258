import { sh } from '../../../base/shell-words.ts';

/** Hooks would touch files outside the scratch folder. */
const TRIAL_CONFIG = [
  ...['Pre-Invoke', 'Post-Invoke', 'Post-Invoke-Success'].map((hook) => `#clear APT::Update::${hook};`),
  'Dir::Cache::pkgcache ""; Dir::Cache::srcpkgcache ""; Debug::NoLocking "true"; APT::Sandbox::User "root";',
  'Acquire::Retries "0"; Acquire::http::Timeout "10"; Acquire::Languages "none";',
].join('\n');

/** Succeeds if apt-get has all the files that it needs, or finds them in lists that it fetches afresh into `$scratch`. */
export function trialOf(words: readonly string[]): string {
  const aptGet = 'apt-get -qq --config-file "$scratch/config"';
  const lists = '-o "Dir::State::Lists=$scratch/lists"';
  return `${sh`printf '%s\\n' ${TRIAL_CONFIG}`} >"$scratch/config" && mkdir -p "$scratch/lists/partial" || exit
    wanted=$(${aptGet} --print-uris ${sh`${words}`}) && ! printf %s "$wanted" | grep -q "^'" && exit
    ${aptGet} ${lists} update
    ${aptGet} ${lists} --simulate ${sh`${words}`}`;
}
