# Bash completion for moonsound(1). It also works without the bash-completion package.
# shellcheck shell=bash

# The command prints the choices on one line. Where none are offered, bash offers files.
_moonsound() {
    local choices
    choices=$("$1" --complete "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null) || choices=FILES
    COMPREPLY=()
    case $choices in
    FILES) return 0 ;;
    FOLDERS)
        compopt +o default -o dirnames 2>/dev/null
        return 0
        ;;
    KEYS*) compopt -o nospace 2>/dev/null ;;
    esac
    compopt +o default 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -W "${choices#KEYS}" -- "$2")
}

complete -o default -F _moonsound moonsound
