# Bash completion for moonsound(1). It also works without the bash-completion package.
# shellcheck shell=bash

_moonsound_options() {
    local bus="--device --option --rom --sram --record"
    local batch="$bus --kernels --tap --rate --seconds --loops"
    case $1 in
    run) echo "$batch --explain" ;;
    check) echo "$batch --explain --allow" ;;
    play) echo "$batch --mute --solo" ;;
    render) echo "$batch -o --allow --mute --solo --stems" ;;
    basic) echo "$bus --kernels" ;;
    openmsx) echo "$bus --install --uninstall" ;;
    "rom list") echo --rom ;;
    "rom build") echo -o --soundfont ;;
    esac
}

# Where this offers nothing and leaves the default on, bash offers files.
_moonsound() {
    local word=$2 before=$3 command=${COMP_WORDS[1]} choices=
    [[ $command != rom ]] || command+=" ${COMP_WORDS[2]-}"
    COMPREPLY=()
    case $COMP_CWORD:$before in
    1:*) choices="run check play render basic openmsx rom --help --version" ;;
    2:rom) choices="list add build" ;;
    *:--device) choices="moonsound opn2c opnb" ;;
    *:--kernels) choices="portable avx2 avx512 neon" ;;
    *:--tap) choices="mix fm wave ssg" ;;
    *:--mute | *:--solo) choices="all fm wave dac ssg adpcma adpcmb" ;;
    *:--sram | *:--rate | *:--seconds | *:--loops | *:--allow) ;;
    *:--option)
        choices="base= variant= rom-a= rom-b= crystal="
        compopt -o nospace 2>/dev/null
        ;;
    *:--stems)
        compopt +o default -o dirnames 2>/dev/null
        return 0
        ;;
    *)
        [[ $word == -* ]] || return 0
        choices=$(_moonsound_options "$command")
        ;;
    esac
    compopt +o default 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _moonsound moonsound
