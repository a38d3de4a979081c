#!/usr/bin/env bash
# Builds the manual and the API reference into artifacts/docs/site, and fails on a broken link.
# Arguments go to docfx: --serve shows the site at http://localhost:8080.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
export DOTNET_NOLOGO=1
work=artifacts/docs
pages=$work/pages

quietly() {
  local log
  log=$("$@" 2>&1) || { echo "$log" >&2; exit 1; }
}

# The targets of a page's links, without their anchors.
links() { { grep -o ']([^)#:]*[)#]' "$1" || true; } | sed 's/^](//; s/.$//; /^$/d'; }

rm -rf $work
mkdir -p $pages
quietly dotnet tool restore
quietly dotnet build Ccl.OpenCv -c Release -f net10.0 -p:CopyLocalLockFileAssemblies=true -o $work/bin

cp -r docs tools/docfx.json $pages
cp README.md $pages/index.md
sed -i.old 's#](\.\./README\.md#](../index.md#g' $pages/docs/*.md
rm $pages/docs/*.old

# Files elsewhere in the repository that a page links to. One that is not there is left for docfx to report.
for page in README.md docs/*.md; do
  links $page | while read -r target; do
    file=$(dirname $page)/$target
    if [[ -f $file && ! -e $pages/$file && $target != ../README.md ]]; then
      mkdir -p "$(dirname "$pages/$file")"
      cp "$file" "$pages/$file"
    fi
  done
done

# The manual's pages, in the order of the README's table, then any that it lacks.
{ links <(grep '^|' README.md); printf '%s\n' docs/*.md; } |
  awk '/^docs\/[^\/]*\.md$/ && !seen[$0]++ { print "- href: " substr($0, 6) }' >$pages/docs/toc.yml
cat >$pages/toc.yml <<'TOC'
- { name: Home, href: index.md }
- { name: Manual, href: docs/ }
- { name: API reference, href: api/ }
TOC

dotnet docfx $pages/docfx.json --warningsAsErrors --logLevel warning "$@"
echo "The site is in $work/site. To browse it: ./build.sh docs --serve"
