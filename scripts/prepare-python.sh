# Sourced after prepare.sh: makes a virtual environment under target/ with the tools for the Python
# package, sets `venv`, and puts the tools on the path.

venv=${CARGO_TARGET_DIR:-$root/target}/python-venv
requirements=$root/bindings/python/requirements-test.txt

find_python() {
    for python in "${PYTHON:-python3}" python3.14 python3.13 python3.12 python3.11; do
        "$python" -c 'import ensurepip, sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && return
    done
    return 1
}

# The copy of the requirements is made last, so an install that was cut short is done again.
if ! cmp -s "$requirements" "$venv/requirements.txt" || ! "$venv/bin/pip" --version >/dev/null 2>&1; then
    find_python || case $manager in
    apt-get) need python3 python3-venv ;;
    pacman | brew) need python ;;
    *) need python3 ;;
    esac
    find_python || { say "Python 3.11 or later was not found; name one in \$PYTHON" && exit 1; }
    say "installing the Python tools into $venv"
    "$python" -m venv --clear "$venv"
    "$venv/bin/pip" install --quiet --requirement "$requirements" </dev/null >&2
    cp "$requirements" "$venv/requirements.txt"
fi

venv=$(CDPATH='' cd -- "$venv" && pwd)
export PATH="$venv/bin:$PATH" PYO3_PYTHON="$venv/bin/python" MYPY_CACHE_DIR="$venv/mypy-cache"

# Builds the wheel in a cargo profile, as `pip install` would, and installs it there.
install_argand() {
    MATURIN_PEP517_ARGS="--profile $1${features:+ --features $features}" \
        pip install --quiet --no-build-isolation --no-deps --force-reinstall "$root/bindings/python"
}
