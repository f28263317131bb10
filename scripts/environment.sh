# Shared by the scripts beside it, which set ROOT first. Messages go to standard error, so that
# they stay out of the program's own output.

VENV="$ROOT/.venv"

# What Qt's wheel expects from the system, as Debian and Ubuntu name it.
QT_PACKAGES="libegl1 libgl1 libglib2.0-0 libdbus-1-3 libfontconfig1 libx11-xcb1 libxkbcommon0
    libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 libxcb-image0 libxcb-keysyms1 libxcb-randr0
    libxcb-render-util0 libxcb-shape0 libxcb-sync1 libxcb-xfixes0 libxcb-xkb1 libwayland-client0
    libwayland-cursor0 fonts-dejavu-core"

say() {
    echo "flexgrid: $*" >&2
}

is_installed() {
    # Newer releases add t64 to the names of some libraries.
    dpkg-query -W -f '${Status}\n' "$1" "$1t64" 2>/dev/null | grep -q 'ok installed'
}

# Install those of the packages that are missing. On other systems, do nothing.
install_packages() {
    command -v apt-get >/dev/null && command -v dpkg-query >/dev/null || return 0
    missing=""
    for package in "$@"; do
        is_installed "$package" || missing="$missing $package"
    done
    [ -n "$missing" ] || return 0
    as_root=""
    [ "$(id -u)" = 0 ] || as_root=sudo
    say "Installing system packages with ${as_root:+sudo }apt-get:$missing"
    # One unreachable source must not keep the others from being used.
    $as_root apt-get update -qq >&2 || true
    $as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends $missing >&2 </dev/null && return 0
    say "That failed. As an administrator, run: apt-get install$missing"
    return 1
}

# Solving and checking work without these, so a failure does not end the script.
install_qt_libraries() {
    install_packages $QT_PACKAGES || true
}

# The usual Python if it will do. Otherwise one that is installed beside it, by pyenv or uv too.
find_python() {
    if [ -n "${PYTHON:-}" ]; then
        set -- "$PYTHON"
    else
        set -- python3 python3.14 python3.13 python3.12 python3.11 python \
            "${PYENV_ROOT:-$HOME/.pyenv}"/versions/3*/bin/python3 \
            "${XDG_DATA_HOME:-$HOME/.local/share}"/uv/python/cpython-3*/bin/python3
    fi
    for python in "$@"; do
        "$python" "$ROOT/scripts/check_python.py" 2>/dev/null && return 0
    done
    "$1" "$ROOT/scripts/check_python.py" 2>&1 | grep Flexgrid >&2 ||
        say "Python 3.11 to 3.14 is needed."
    say "Install one that fits, or set PYTHON to where it is."
    return 1
}

# Make an empty environment in the given folder.
create_environment() {
    find_python
    if ! "$python" -c 'import ensurepip' 2>/dev/null; then
        install_packages "$("$python" -c 'import sys; print("python%d.%d-venv" % sys.version_info[:2])')"
    fi
    "$python" -m venv --clear "$1"
}

# Make .venv hold the project and the given extra, if any. A stamp for each extra says what it was
# installed from, so that pip runs again only when pyproject.toml changes or the folder moves.
prepare_environment() {
    stamp="$VENV/installed-${1:-run}"
    wanted="$ROOT $(cksum <"$ROOT/pyproject.toml")"
    if [ -x "$VENV/bin/python" ] && [ "$(cat "$stamp" 2>/dev/null)" = "$wanted" ]; then
        return 0
    fi
    say "Installing into $VENV. The first time, this takes a minute or two."
    { "$VENV/bin/python" "$ROOT/scripts/check_python.py" && "$VENV/bin/python" -m pip --version; } \
        >/dev/null 2>&1 || create_environment "$VENV"
    (cd "$ROOT" && "$VENV/bin/python" -m pip install --quiet --disable-pip-version-check \
        --editable ".${1:+[$1]}" >&2)
    # pip compiles what it copies, but an editable install is not copied.
    "$VENV/bin/python" -m compileall -q "$ROOT/flexgrid_gui" >&2 || true
    # So that the first search on a network has its fast moves too.
    (cd "$ROOT" && "$VENV/bin/python" -c \
        'from flexgrid_gui.algorithms.compiling import *; compile_now()' >&2) || true
    printf '%s\n' "$wanted" | tee "$VENV/installed-run" >"$stamp"
}
