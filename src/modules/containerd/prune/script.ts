import { sh } from '../../../base/shell-words.ts';
import type { ParametersOf } from '../../module.ts';
import { list, text } from '../../types.ts';
import { identifier, inNamespace, KUBERNETES_NAMESPACE } from '../ctr.ts';
import { expressionFor } from './patterns.ts';
import { VERDICTS } from './verdicts.ts';

export const ruleParameters = () => ({
  namespace: identifier().default(KUBERNETES_NAMESPACE).describe("containerd's namespace."),
  images: list(text()).default([]).describe('Remove only these: names, ids, or patterns with `*`.'),
  exclude: list(text()).default([]).describe('Never remove these. A name without a tag stands for all its tags.'),
  pause_image: text().default('').describe("A pause image to keep, beside the one in containerd's config."),
});

export type Rules = ParametersOf<typeof ruleParameters> & { readonly imported?: boolean };

/** Containers are listed after images, so that one which starts meanwhile is seen. Any failure ends it with no verdict. */
const TABLES = String.raw`tables() {
  images=$(ctr images ls) && content=$(ctr content ls) && containers=$(ctr containers ls) || return
  printf '%s\n' '#images' "$images" '#content' "$content" '#containers' "$containers" '#snapshots'
  for snapshotter in $(printf %s "$content" | grep -o 'gc[.]ref[.]snapshot[.][^=/]*' | cut -d. -f4- | sort -u); do
    ctr snapshots --snapshotter "$snapshotter" ls || return
  done
  printf '%s\n' '#pause' "$pause"
  [ "$CONTAINERD_NAMESPACE" = ${KUBERNETES_NAMESPACE} ] || return 0
  config=$(containerd config dump) || return
  printf '%s\n' "$config" | sed -nE 's/^ *sandbox(_image)? = .(.*).$/\2/p'
}`;

/** Runs `then` with the lines of `VERDICTS` in $verdicts. */
function withVerdicts({ namespace, images, exclude, pause_image, imported }: Rules, then: string): string {
  const [listed, excluded] = [expressionFor(images, 'latest'), expressionFor(exclude, 'every tag')];
  return inNamespace(
    namespace,
    `${sh`export listed=${listed} excluded=${excluded} imported=${imported ? 'yes' : ''} pause=${pause_image}`}
${TABLES}
found=$(tables) || exit
${sh`verdicts=$(printf '%s\\n' "$found" | awk ${VERDICTS}) || exit`}
${then}`,
  );
}

export const surveyScript = (rules: Rules) => withVerdicts(rules, `printf '%s\\n' "$verdicts"`);

const REMOVE = `set -f
going=$(printf '%s\\n' "$verdicts" | grep '^remove ' | cut -d' ' -f5-)
[ -z "$going" ] || ctr images rm --sync -- $going`;

/** For the timer. It prints the names that went. */
export const pruneScript = (rules: Rules) => withVerdicts(rules, REMOVE);

/** Judges anew the images that a survey chose, removes no others, and prints the verdicts on those that now stay. */
export function removalScript(rules: Rules, digests: readonly string[]): string {
  const chosen = digests.flatMap((digest) => ['-e', ` ${digest} `]);
  return withVerdicts(
    rules,
    `${sh`verdicts=$(printf '%s\\n' "$verdicts" | grep -F ${chosen})`}
${REMOVE} >/dev/null || exit
printf '%s\\n' "$verdicts" | sed '/^remove /d'`,
  );
}
