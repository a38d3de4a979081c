#!/usr/bin/env bash
# Installs the system packages that a build.sh command, or ci, lacks, on Debian and Ubuntu. Elsewhere it names them.
set -euo pipefail
command=$1
needed=()
optional=()

if ! dotnet --list-sdks 2>/dev/null | grep -E '^[1-9][0-9]\.' >/dev/null; then
  echo "The .NET 10 SDK is missing: https://dotnet.microsoft.com/download" >&2
  exit 1
fi

[[ $command != docs ]] || exit 0

case $(uname -sm) in
  "Linux x86_64") ;;
  MINGW* | MSYS* | CYGWIN*) exit 0 ;;
  *)
    [[ $command == shaders || $command == pack ]] && exit 0
    echo "OpenCV's native library is missing: this repository references it only for Windows and Linux x64." >&2
    exit 1
    ;;
esac

has_library() { PATH=$PATH:/sbin:/usr/sbin ldconfig -p | grep -F "$1" >/dev/null; }
has_manifest() { compgen -G "/usr/share/vulkan/$1" >/dev/null || compgen -G "/etc/vulkan/$1" >/dev/null; }

if [[ $command == shaders ]]; then
  command -v glslangValidator >/dev/null || needed+=(glslang-tools)
elif [[ $command != pack ]]; then
  # OpenCV's native library links to these even when it opens no window.
  has_library libgtk-3.so.0 || needed+=(libgtk-3-0)
  has_library libdrm.so.2 || needed+=(libdrm2)
  has_library libatomic.so.1 || needed+=(libatomic1)
  has_library libvulkan.so.1 || optional+=(libvulkan1)
  has_manifest 'icd.d/*.json' || optional+=(mesa-vulkan-drivers)
fi
if [[ $command == pack || $command == ci ]]; then
  # They link the native engine.
  command -v gcc >/dev/null || command -v clang >/dev/null || needed+=(gcc)
  command -v objcopy >/dev/null || needed+=(binutils)
  [[ -f /usr/include/stdio.h ]] || needed+=(libc6-dev)
fi
if [[ $command == ci ]]; then
  command -v unzip >/dev/null || needed+=(unzip)
  # Only this package has the netstandard facade.
  [[ -f /usr/lib/mono/4.5/Facades/netstandard.dll ]] || needed+=(mono-devel)
  command -v qemu-aarch64 >/dev/null || needed+=(qemu-user)
  [[ -e /usr/aarch64-linux-gnu/lib/libstdc++.so.6 ]] || needed+=(libstdc++6-arm64-cross)
fi
if [[ $command == test || $command == ci ]]; then
  has_manifest 'explicit_layer.d/*khronos_validation.json' || optional+=(vulkan-validationlayers)
  command -v Xvfb >/dev/null || optional+=(xvfb)
  command -v xdotool >/dev/null || optional+=(xdotool)
fi

missing=("${needed[@]}" "${optional[@]}")
((${#missing[@]} > 0)) || exit 0

if command -v apt-get >/dev/null; then
  echo "Installing system packages: ${missing[*]}" >&2
  apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq)
  ((EUID == 0)) || apt=(sudo "${apt[@]}")
  "${apt[@]}" update >&2 || true
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >/dev/null && exit 0
fi

echo "Missing system packages, by their Debian names: ${missing[*]}" >&2
((${#needed[@]} == 0)) || exit 1
echo "Going on without them, so Vulkan or some tests may not run." >&2
