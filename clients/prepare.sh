# What both clients' scripts need. It is sourced in a client's folder.

# Debian's packages, for a machine that lacks them.
install_packages() {
  local as_root=()
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

need_modules() {
  [ node_modules/.package-lock.json -nt package-lock.json ] || npm ci --ignore-scripts --no-audit --no-fund --silent
}

need_chromium() {
  [ -n "${CHROMIUM:-}" ] || command -v chromium >/dev/null || install_packages chromium
  export CHROMIUM=${CHROMIUM:-$(command -v chromium)}
}

lint() {
  npx eslint .
  npx tsc
}
