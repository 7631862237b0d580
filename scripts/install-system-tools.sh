#!/usr/bin/env bash
# Installs what the system tests and the benchmarks need, and does nothing where it is there already:
# Debian's packages, and in a cache folder outside the checkout some programs of conda-forge and code-server (a real VS Code).
set -euo pipefail

packages=(g++ make python3 libsystemc-dev libsystemc-doc chromium ripgrep neovim clangd graphviz spin git time valgrind)
# The libraries that our models are held against, and those that the front end must read as they are installed.
packages+=(libboost-dev libboost-program-options-dev libboost-iostreams-dev libboost-filesystem-dev libboost-log-dev)
packages+=(libyaml-cpp-dev libfmt-dev libspdlog-dev nlohmann-json3-dev libsqlite3-dev)
missing=()
for package in "${packages[@]}"; do
  dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
done
if ((${#missing[@]})); then
  as_root=(env DEBIAN_FRONTEND=noninteractive)
  ((EUID == 0)) || as_root=(sudo "${as_root[@]}")
  echo "Installing ${missing[*]}"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
fi

cache=${XDG_CACHE_HOME:-$HOME/.cache}/deltalens

# server/test/system/conda-forge.ts looks for these here. To get a newer Node, delete its folder.
from_conda_forge() {
  local prefix=$cache/conda-forge/$1
  [ -e "$prefix/.installed" ] && return
  if ! command -v micromamba >/dev/null; then
    echo "micromamba is not on the PATH, so the tests that need conda-forge's $2 will fail." >&2
    return
  fi
  echo "Installing $2 from conda-forge in $prefix"
  rm -rf "$prefix"
  micromamba create --quiet --yes --prefix "$prefix" --override-channels --channel conda-forge "$2"
  touch "$prefix/.installed"
}
from_conda_forge node-20 nodejs=20
from_conda_forge node-newest nodejs
from_conda_forge actionlint actionlint

# The newest that runs on Node 20. server/test/system/vscode-session.ts looks for it here.
version=4.100.3
home=$cache/code-server-$version
[ -e "$home/.installed" ] && exit 0

echo "Installing code-server $version in $home"
rm -rf "$home"
mkdir -p "$home"
cd "$home"
# `npm run` points these at the checkout.
unset npm_config_local_prefix npm_package_json
npm pack --silent "code-server@$version" >/dev/null
tar xzf "code-server-$version.tgz" --strip-components=1
# Its install scripts download binaries. The three addons that it needs are built from source instead.
for folder in . lib/vscode lib/vscode/extensions; do
  (cd "$folder" && npm install --omit=dev --ignore-scripts --loglevel=error)
done
npm_config_build_from_source=true npm rebuild --loglevel=error argon2
cd lib/vscode
npm rebuild --loglevel=error @vscode/spdlog native-watchdog
ln -s node_modules node_modules.asar
mkdir -p node_modules/@vscode/ripgrep/bin
ln -s "$(command -v rg)" node_modules/@vscode/ripgrep/bin/rg
touch "$home/.installed"
