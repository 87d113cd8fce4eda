#!/bin/bash
# The man page and the completion must name the commands and options that --help names, and no more.
set -euo pipefail
page=${srcdir:?make check sets it}/packaging/moonsound.1
# shellcheck source=packaging/moonsound.bash
. "$srcdir/packaging/moonsound.bash"
help=$(./moonsound --help)
status=0

# same WHAT EXPECTED ACTUAL
same() {
    diff <(sort -u <<<"$2") <(sort -u <<<"$3") && [ -n "$2" ] && return
    echo "$1: those with < are missing, and those with > are too many"
    status=1
}

# Prints what Tab offers for the last of these words.
offers() {
    COMP_WORDS=(moonsound "$@") COMP_CWORD=$#
    _moonsound ./moonsound "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}" || true
    printf '%s\n' "${COMPREPLY[@]}" | grep . || true
}

# Prints the first words, in bold, of the entries in a section of the man page.
entries() {
    sed -n "/^.SH $1/,/^.SH/{/^.TP/{n;s/\\\\-/-/g;s/^\\\\fB\\([^\\\\]*\\).*/\\1/p}}" "$page"
}

commands=$(sed -n 's/^  moonsound \(\(rom \)\?[a-z]\+\).*/\1/p' <<<"$help")
options=$(grep -oE -- ' (-[a-z]|--[a-z-]+)\b' <<<"$help" | tr -d ' ')

same "The man page's commands" "$commands" "$(entries COMMANDS | sed 's/ -o$//')"
same "The man page's options" "$options" "$(entries OPTIONS)"
same "The completion's commands" "$commands" \
    "$(offers '' | grep -v '^-\|^rom$' && offers rom '' | sed 's/^/rom /')"
# shellcheck disable=SC2086 # a command may have two words
same "The completion's options" "$options" \
    "$(offers - && while read -r command; do offers $command -; done <<<"$commands")"
same "The completion's devices" "$(basename -s .so plugin/.libs/*.so)" "$(offers play --device '')"
same "The completion of a part of a word" $'--seconds\n--shuffle\n--solo\n--sram' "$(offers play x --s)"
exit $status
