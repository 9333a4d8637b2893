# shellcheck shell=bash
# What every shell test may use. A test runs under `set -euo pipefail` in an empty folder of its
# own, with ROOT naming the checkout.

export SAMPLES=$ROOT/../shared/samples
export PATH=$ROOT/build:$PATH

fail() {
    echo "$*" >&2
    exit 1
}

need_samples() {
    [[ -d $SAMPLES ]] || exit 77
}

# exits STATUS COMMAND...: runs it with its output in the files `out` and `err`.
exits() {
    local expected=$1 status=0
    shift
    "$@" >out 2>err || status=$?
    ((status == expected)) || fail "$* exited $status, not $expected: $(tail -n 30 out err)"
}

# holds FILE TEXT
holds() {
    grep -qF -- "$2" "$1" || fail "$1 lacks '$2': $(head -c 2000 "$1")"
}

# json_is FILTER [FILE]: the jq filter is true of FILE, by default `out`. `row(NAME)` picks a check.
json_is() {
    # shellcheck disable=SC2016 # $name is jq's.
    jq -e 'def row($name): first(.checks[] | select(.name == $name)) // null; '"$1" "${2:-out}" \
        >/dev/null || fail "not true: $1 in $(jq -c . "${2:-out}" | head -c 6000)"
}

sigrok() {
    LD_PRELOAD=$ROOT/build/tests/cli/no_usb.so sigrok-cli "$@"
}
