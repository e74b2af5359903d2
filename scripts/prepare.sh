# Sourced by the other scripts: installs what the build needs, and sets
# `manifest` and `features` for cargo. It leaves standard input and output alone.

manifest=$root/Cargo.toml
features=

say() { echo "argand: $*" >&2; }
have() { command -v "$1" >/dev/null 2>&1; }

as_root() {
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi </dev/null >&2
}

manager=
for candidate in apt-get dnf pacman zypper apk brew; do
    if have $candidate; then manager=$candidate && break; fi
done

# A list that cannot be refreshed may still be good enough.
refresh_apt() {
    [ -n "${apt_is_fresh-}" ] || as_root apt-get update -qq || true
    apt_is_fresh=yes
}

install_packages() {
    say "installing $* with ${manager:-the package manager}"
    case $manager in
    apt-get) refresh_apt && as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qqy "$@" ;;
    dnf) as_root dnf install -qy "$@" ;;
    pacman) as_root pacman -S --needed --noconfirm "$@" ;;
    zypper) as_root zypper --non-interactive install "$@" ;;
    apk) as_root apk add "$@" ;;
    brew) brew install "$@" </dev/null >&2 ;;
    *) false ;;
    esac
}

need() {
    install_packages "$@" || { say "could not install $*; please do so and run this again" && exit 1; }
}

# gmp-mpfr-sys takes GMP 6.3 and MPFR 4.2, or later minor versions.
system_libs_will_do() {
    printf '%s\n' '#include <mpfr.h>' \
        '#if __GNU_MP_VERSION != 6 || __GNU_MP_VERSION_MINOR < 3' '#error' '#endif' \
        '#if MPFR_VERSION_MAJOR != 4 || MPFR_VERSION_MINOR < 2' '#error' '#endif' \
        'int main(void) { return !mpfr_get_version(); }' |
        "${CC:-cc}" -x c - -o /dev/null -lmpfr -lgmp 2>/dev/null
}

apt_offers() {
    offered=$(LC_ALL=C apt-cache policy "$1" | sed -n 's/^ *Candidate: \([0-9]*:\)\{0,1\}\([0-9]\)/\2/p')
    [ -n "$offered" ] && dpkg --compare-versions "$offered" ge "$2"
}

install_system_libs() {
    case $manager in
    apt-get)
        say "asking apt-get whether it has GMP 6.3 and MPFR 4.2"
        refresh_apt
        apt_offers libgmp-dev 6.3 && apt_offers libmpfr-dev 4.2 && install_packages libgmp-dev libmpfr-dev
        ;;
    dnf | zypper) install_packages gmp-devel mpfr-devel ;;
    apk) install_packages gmp-dev mpfr-dev ;;
    pacman | brew) install_packages gmp mpfr ;;
    *) false ;;
    esac
}

gmp_was_built() {
    for folder in "${GMP_MPFR_SYS_CACHE-}" "${XDG_CACHE_HOME:-${HOME-}/.cache}/gmp-mpfr-sys" \
        "${HOME-}/Library/Caches/gmp-mpfr-sys" "${CARGO_TARGET_DIR:-$root/target}"/*/build/gmp-mpfr-sys-*/out/lib; do
        if [ -d "$folder" ] && find "$folder" -name libmpfr.a | grep -q .; then return 0; fi
    done
    return 1
}

have cargo || PATH=$PATH:${CARGO_HOME:-${HOME-}/.cargo}/bin
have cargo || { say "cargo was not found; install Rust first" && exit 1; }

if ! have "${CC:-cc}"; then
    case $manager in
    apt-get) need gcc libc6-dev ;;
    apk) need gcc musl-dev ;;
    *) need gcc ;;
    esac
fi

if [ "$manager" = brew ]; then
    prefix=$(brew --prefix)
    export CPATH="$prefix/include${CPATH:+:$CPATH}" LIBRARY_PATH="$prefix/lib${LIBRARY_PATH:+:$LIBRARY_PATH}"
fi

if system_libs_will_do || { ! gmp_was_built && install_system_libs && system_libs_will_do; }; then
    features=system-libs
else
    have m4 || need m4
    have make || need make
    have diff || need diffutils
    gmp_was_built || say "building GMP and MPFR from source; this takes about six minutes, once"
fi
