# shellcheck shell=bash
# What the scripts share. Source it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck disable=SC2034 # Used by the scripts that source this.
target_dir=${CARGO_TARGET_DIR:-$root/target}
# A value for `cargo --config`: the optimised build in which scripts/perf-gate counts instructions.
# shellcheck disable=SC2034 # As above.
one_codegen_unit=profile.dev.package.needlemap.codegen-units=1
script=$(cd "$(dirname "$0")" && pwd)/$(basename "$0")

die() {
    echo "${script##*/}: $*" >&2
    exit 2
}

# Prints the comment at the top of the running script, and exits.
usage() {
    sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$script"
    exit
}

as_root() {
    if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Installs those of the named Debian packages that are missing.
install_packages() {
    local package missing=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) =~ (^|$'\n')installed ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    command -v apt-get >/dev/null || die "install the equivalents of Debian's ${missing[*]}"
    echo "installing ${missing[*]}" >&2
    # Scripts may run side by side, and apt refuses a second caller.
    as_root flock /var/lib/apt apt-get -qq update >&2 || die "cannot update the package lists"
    as_root flock /var/lib/apt env DEBIAN_FRONTEND=noninteractive \
        apt-get -qq install --no-install-recommends "${missing[@]}" >&2 ||
        die "cannot install ${missing[*]}"
}

# Sets $scratch to a new folder, which is removed when the script ends.
make_scratch() {
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
}
