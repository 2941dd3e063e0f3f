#!/usr/bin/env bash
# Checks the Python package as a user gets it: from its wheel, in a clean environment outside the checkout.
# It needs Debian and `npm ci`. Any arguments go to pytest.
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD
# Debian's own, which sees Debian's packages.
python=/usr/bin/python3

missing=()
for package in python3-{build,distributed,hatchling,pandas,pip,pytest,venv}; do
  [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
done
if [ ${#missing[@]} -gt 0 ]; then
  sudo=$([ "$(id -u)" = 0 ] || echo sudo)
  $sudo apt-get update -qq
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset PYTHONPATH

# Debian's hatchling names `editables` but comes without it. Only an editable install needs it.
$python -m build --wheel --no-isolation --skip-dependency-check --outdir "$scratch/wheel" python
$python -m venv --system-site-packages --without-pip "$scratch/venv"
installed=$scratch/venv/bin/python
"$installed" -m pip install --quiet --no-index --no-deps --ignore-installed --disable-pip-version-check "$scratch"/wheel/*.whl
(
  cd "$scratch"
  "$installed" -c 'import ecir, sys; assert ecir.__file__.startswith(sys.prefix), ecir.__file__'
  PYTHONDONTWRITEBYTECODE=1 "$installed" -m pytest -q -p no:cacheprovider "$checkout/python/tests" "$@"
)

node scripts/lint-python.js
npx --no-install pyright --project python --pythonpath $python
