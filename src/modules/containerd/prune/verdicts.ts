/**
 * The rules of pruning. They are in awk because the timer must follow them with no controller.
 *
 * It reads ctr's tables, each after a line `#NAME`, and prints for each image: VERDICT DIGEST SIZE UNIT NAME...
 * Names with one digest are one image. So, to Kubernetes, are digests with one config, whose digest is the image's id.
 */
export const VERDICTS = String.raw`
function label(key) { return match($0, "containerd[.]io/" key "=[^, \t]+") ? after(substr($0, RSTART, RLENGTH), "=") : "" }
function after(text, sign) { return substr(text, index(text, sign) + 1) }
function idsOf(digest,   ids, list, i) {
  if (config[digest]) return " " config[digest]
  for (i = split(manifests[digest], list); i > 0; i--) ids = ids idsOf(list[i])
  return ids
}
function standsOn(digest, layers,   ids, i) {
  for (i = split(idsOf(digest), ids); i > 0; i--) if (top[ids[i]] == layers) return 1
}
function matches(digest, expression,   list, i, name) {
  if (expression == "") return 0
  for (i = split(digest idsOf(digest), list); i > 0; i--) if (("@" list[i]) ~ expression) return 1
  for (i = split(names[digest], list); i > 0; i--) {
    name = list[i]
    if (name ~ /^sha256:/) continue
    if (name ~ expression) return 1
    sub(/@.*/, "", name); sub(/:[^\/]*$/, "", name)
    if ((name "@" digest) ~ expression) return 1
  }
}
function keep(digest, reason,   list, i) {
  for (i = split(digest idsOf(digest), list); i > 0; i--) if (!kept[list[i]]) kept[list[i]] = reason
}
function verdict(digest,   list, i) {
  for (i = split(digest idsOf(digest), list); i > 0; i--) if (kept[list[i]]) return kept[list[i]]
  return "remove"
}

/^#/ { table = $1; next }
table == "#images" && $3 ~ /:/ {
  if (!($3 in names)) order[++count] = $3
  names[$3] = names[$3] " " $1; size[$3] = $4 " " $5; digestOf[$1] = $3
  if ($1 !~ /@|^sha256:/) isTagged[$3] = 1
  if ($0 ~ /io[.]cri-containerd[.]pinned=pinned/) isPinned[$3] = 1
}
table == "#content" {
  config[$1] = label("gc[.]ref[.]content[.]config"); top[$1] = label("gc[.]ref[.]snapshot[.][^=]+")
  isPulled[$1] = $0 ~ /containerd[.]io\/distribution[.]source[.]/
  for (i = split($0, pairs, /[, \t]+/); i > 0; i--)
    if (pairs[i] ~ /gc[.]ref[.]content[.]m[.]/) manifests[$1] = manifests[$1] " " after(pairs[i], "=")
}
table == "#containers" && $1 != "CONTAINER" { imageOf[$1] = $2 }
table == "#snapshots" && NF == 3 && ($1 in imageOf) { rootOf[$1] = $2 }
table == "#pause" && NF { pause[$1] = 1 }

END {
  for (name in pause) {
    if (name ~ /@/) { keep(after(name, "@"), "pause"); continue }
    if (name !~ /:[^\/]*$/) name = name ":latest"
    keep(digestOf[name], "pause"); keep(digestOf["docker.io/" name], "pause"); keep(digestOf["docker.io/library/" name], "pause")
  }
  for (container in imageOf) {
    named = digestOf[imageOf[container]]; root = rootOf[container]
    keep(named, "used")
    # Its tag may have moved on since. Then only its layers tell which image it has.
    if (root) for (digest in names) if (standsOn(digest, root) && !(isTagged[digest] && standsOn(named, root))) keep(digest, "used")
  }
  for (digest in names) if (isPinned[digest]) keep(digest, "pinned")
  for (digest in names) if (matches(digest, ENVIRON["excluded"])) keep(digest, "excluded")
  for (digest in names) if (!isPulled[digest] && !ENVIRON["imported"]) keep(digest, "imported")
  for (n = 1; n <= count; n++) {
    digest = order[n]
    if (ENVIRON["listed"] == "" || matches(digest, ENVIRON["listed"])) print verdict(digest), digest, size[digest] names[digest]
  }
}`;
