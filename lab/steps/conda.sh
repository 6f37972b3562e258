# conda-forge's builds of what Debian lacks, a folder for each version of Kubernetes. It runs on the machine itself.
# usage: conda.sh OUT
out=$1
if ! command -v micromamba >/dev/null; then
  echo 'This step needs micromamba, which is not on the PATH. Install it, and build again.'
  exit 1
fi
create() { micromamba create --quiet --yes --override-channels --channel conda-forge --prefix "$SCRATCH/conda/$1" "${@:2}"; }

for version in 1.33.4 1.34.3; do
  create $version kubernetes-{server,node,client}=$version
  install -D -t "$out/kubernetes/v$version" \
    "$SCRATCH/conda/$version"/bin/kube{adm,let,ctl,-apiserver,-controller-manager,-scheduler,-proxy}
done

create others coredns=1.8.4 cni-plugins=1.3.0
cp "$SCRATCH/conda/others/bin/coredns" "$out/"
cp -rL "$SCRATCH/conda/others/lib/cni" "$out/cni"
