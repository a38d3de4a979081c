#!/usr/bin/env bash
# Usage: pack.sh DIR [PACKAGE...] [-p:NAME=VALUE...]
# Writes the named packages (library, tool, runtime, library5), or else every one that this system can build.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
if [[ ${1:--} == -* ]]; then
  echo "Name the folder for the packages, as in: ./build.sh pack feed" >&2
  exit 2
fi
mkdir -p "$1"
feed=$(cd "$1" && pwd)
shift

packages=()
properties=()
for argument; do
  case $argument in
    library | tool | runtime | library5) packages+=("$argument") ;;
    -*) properties+=("$argument") ;;
    *) echo "There is no package '$argument'. Name library, tool, runtime or library5." >&2; exit 2 ;;
  esac
done

case $(uname -sm) in
  "Linux x86_64") system=linux-x64 built=Ccl.Native.so prefix=lib ;;
  MINGW* | MSYS* | CYGWIN*) system=win-x64 built=Ccl.Native.dll prefix='' root=$(cygpath -m "$root") feed=$(cygpath -m "$feed") ;;
  *) system='' ;;
esac

# Each kind of build restores other packages, so none shares a folder with another, or with a plain build.
in_folder() {
  local log
  log=$(dotnet "${@:2}" --artifacts-path "$root/artifacts/pack/$1" ${properties[@]+"${properties[@]}"} 2>&1) ||
    { echo "$log" >&2; return 1; }
  grep -E 'warning|created package' <<<"$log" || true
}

pack_library() { in_folder managed pack "$root/Ccl.OpenCv" -o "$feed"; }
pack_tool() { in_folder managed pack "$root/Ccl.OpenCv.Demo" -o "$feed"; }
pack_library5() { in_folder five pack "$root/Ccl.OpenCv" -o "$feed" -p:CclOpenCv=5; }

pack_runtime() {
  [[ -n $system ]] || { echo "The native engine is built only on Windows and Linux x64." >&2; return 1; }
  local out=$root/artifacts/pack/native
  rm -rf "$out/engine"
  mkdir -p "$out/engine"
  compile() {
    in_folder native publish "$root/Ccl.Native" -r $system -o "$out/publish" -p:CclInstructionSet="$1"
    cp "$out/publish/$built" "$out/engine/$prefix$2.${built##*.}"
  }
  compile x86-64 CclEngine
  compile x86-64-v3 CclEngineAvx2
  in_folder native pack "$root/Ccl.Native" -o "$feed" -p:RuntimeIdentifier=$system -p:CclInstructionSet=x86-64-v3 \
    -p:CclEngineFolder="$out/engine"
}

if ((${#packages[@]} == 0)); then
  packages=(library)
  if [[ -n $system ]]; then packages+=(tool runtime); else echo "Leaving out the tool and the native engine on this system." >&2; fi
  if failure=$(in_folder five restore "$root/Ccl.OpenCv" -p:CclOpenCv=5 2>&1); then
    packages+=(library5)
  elif grep -qE 'NU110[123].*OpenCvSharp5' <<<"$failure"; then
    echo "Leaving out Ccl.OpenCv5: no package source here has OpenCvSharp5." >&2
  else
    echo "$failure" >&2
    exit 1
  fi
fi

for package in "${packages[@]}"; do
  echo "Packing the $package..." >&2
  "pack_$package"
done
