#!/usr/bin/env bash
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
export DOTNET_NOLOGO=1

# The analyzers take longer than the compiler, and only CI needs their findings.
[[ ${CI:-} == true ]] || export RunAnalyzers=${RunAnalyzers:-false}

usage() {
  cat <<'TEXT'
Usage: ./build.sh COMMAND [arguments]
  demo      run the demo and command line (try: demo --help)
  test      run the tests; arguments go to dotnet test
            (test --huge adds the long tests, and needs 14 GB)
  bench     run the benchmarks (try: bench --help)
  pack DIR  write every package that this system can build into a folder
  docs      build the manual and API reference as a site (docs --serve shows it)
  shaders   rebuild the SPIR-V after a change to a shader
TEXT
}

# Builds quietly, then runs from the caller's folder so that relative paths mean what they seem to.
run() {
  local project=$1 log
  shift
  echo "Building $project..." >&2
  log=$(dotnet build "$root/$project" -c Release 2>&1) || { echo "$log" >&2; exit 1; }
  exec dotnet "$(dotnet msbuild "$root/$project" -p:Configuration=Release -getProperty:TargetPath)" "$@"
}

command=${1:-}
shift || true
case $command in
  demo | test | bench | pack | docs | shaders) "$root/tools/prerequisites.sh" "$command" ;;
  -h | --help) usage; exit 0 ;;
  *) usage >&2; exit 2 ;;
esac

case $command in
  demo) run Ccl.OpenCv.Demo "$@" ;;
  test)
    arguments=()
    for argument; do
      if [[ $argument == --huge ]]; then export CCL_HUGE_TESTS=1; else arguments+=("$argument"); fi
    done
    exec dotnet test "$root/Ccl.OpenCv.Tests" -c Release "${arguments[@]}"
    ;;
  pack) exec "$root/tools/pack.sh" "$@" ;;
  docs) exec "$root/tools/docs.sh" "$@" ;;
  shaders) run tools/ShaderBuild "$root" ;;
  bench)
    # OpenCV allocates on each call. Keeping freed memory spares it page faults that would flatter the library.
    export MALLOC_MMAP_MAX_=0 MALLOC_TRIM_THRESHOLD_=4000000000
    run Ccl.OpenCv.Benchmarks "$@"
    ;;
esac
