# What the checks of the packages share. Each works outside the checkout, on the packages that `.ci/run pack` wrote.
# shellcheck shell=bash disable=SC2034
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
feed=${CCL_FEED:-$root/artifacts/ci/feed}
version=$(find "$feed" -name 'Ccl.OpenCv.[0-9]*.nupkg' 2>/dev/null | sed 's/.*Ccl\.OpenCv\.//; s/\.nupkg$//') || true
[[ -n $version ]] || { echo "There are no packages in $feed. Run: .ci/run pack" >&2; exit 1; }
cache=$(dotnet nuget locals global-packages --list | sed 's/^[^:]*: //' | tr -d '\r')
work=$(mktemp -d)
if command -v cygpath >/dev/null; then
  root=$(cygpath -m "$root") feed=$(cygpath -m "$feed") cache=$(cygpath -m "$cache") work=$(cygpath -m "$work")
else
  export DOTNET_ROOT=${DOTNET_ROOT:-$(dirname "$(readlink -f "$(command -v dotnet)")")}
fi
trap 'cd /; rm -rf "$work" "$cache"/{ccl.opencv*,opencvsharp?.standin*}/"$version"' EXIT
export DOTNET_NOLOGO=1
unset CCL_BACKEND
cd "$work"

quietly() { "$@" >log 2>&1 || { awk '!seen[$0]++' log; return 1; }; }

# expect OUTPUT COMMAND...
expect() {
  local wanted=$1 got
  shift
  got=$("$@" 2>&1) || got+=" (exit code $?)"
  [[ ${got//$'\r'/} == "$wanted" ]] || { echo "$*: expected '$wanted', but it printed: $got"; return 1; }
  echo "ok: $wanted"
}

# refused PATTERN COMMAND...
refused() {
  local wanted=$1 got
  shift
  if got=$("$@" 2>&1) || ! grep -q "$wanted" <<<"$got"; then
    echo "$*: expected it to fail with '$wanted', but it printed: $got"
    return 1
  fi
  echo "ok, refused: $wanted"
}

# record FILE COMMAND...
record() { "${@:2}" >"$1" || { cat "$1"; return 1; }; }

# same FILE COMMAND...: the command prints what was recorded.
same() {
  record got "${@:2}"
  diff "$1" got
  echo "ok, $(wc -l <got) lines as in $1: ${*:2}"
}

# consumer NAME [PROPERTY...]: builds .ci/consumer into NAME/out.
consumer() {
  local name=$1
  shift
  cp -r "$root/.ci/consumer" "$name"
  quietly dotnet build "$name" -c Release -o "$name/out" -p:CclVersion="$version" -p:NuGetAudit=false \
    -p:RestoreAdditionalProjectSources="$feed" "$@"
}
