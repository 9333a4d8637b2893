# shellcheck shell=bash
# Bash completion for dotclk. Every word comes from the program's own --help and lists.

# _dotclk_words PROGRAM KIND WORD: the candidates for an argument that --help calls KIND.
_dotclk_words() {
    local program=$1 kind=$2 word=$3
    case $kind in
    *'|'*) echo "${kind//|/ }" ;;
    COMMAND) "$program" --help | awk '/^  [a-z]/ { print $1 }' ;;
    TARGET | PANEL)
        if [[ $kind == TARGET && $word == *:* ]]; then
            "$program" panels "${word%:*}" |
                awk -v panel="${word%:*}" '/^  / { print panel ":" $1 }'
        else
            "$program" panels | awk -F : '/^[^ ]+: / { print $1 }'
        fi
        ;;
    PATTERN) "$program" patterns | awk '/^[a-z][^ ]*  / { sub(/[^a-z0-9-].*/, "", $1); print $1 }' ;;
    PICTURE) _dotclk_words "$program" PATTERN "" | sed 's/^/pattern:/' ;;
    BOARD) "$program" plan --help | sed -n 's/^ *--board BOARD//p' | sed 's/([^)]*)\| or \|,/ /g' ;;
    DEVICE) echo sim ;;
    ROW) echo all ;;
    ACTION)
        "$program" panel --help |
            awk -F '  +' '/^Options:/ { exit } /^  / { gsub(/,/, "", $2); sub(/=.*/, "=", $2); print $2 }'
        ;;
    esac 2>/dev/null
}

# _dotclk_kind HELP WORD...: what --help calls the argument that follows these words.
_dotclk_kind() {
    local help=$1 word value='' count=0 operands
    shift
    for word in "$@"; do
        if [[ -n $value ]]; then
            value=
        elif [[ $word == -?* ]]; then
            value=$(awk -v option="$word" -F '  +' '/^  -/ {
                n = split($2, words, /,? /)
                if ((words[1] == option || words[2] == option) && words[n] !~ /^-/) print words[n]
            }' <<<"$help")
        else
            count=$((count + 1))
        fi
    done
    read -ra operands <<<"${help//[][]/}"
    operands=("${operands[@]:3:${#operands[@]}-4}") # between the command and OPTION...
    if [[ -n $value ]]; then
        echo "$value"
    elif ((count < ${#operands[@]})); then
        echo "${operands[count]%...}"
    elif ((count > 0)) && [[ ${operands[*]} == *... ]]; then
        echo "${operands[-1]%...}"
    fi
}

_dotclk() {
    # Readline breaks words at ':' and '=', so the line is split again at spaces alone.
    local line=${COMP_LINE:0:COMP_POINT} words word='' kind help candidates kept
    # shellcheck disable=SC2162 # A backslash before a space keeps a file's name whole.
    read -a words <<<"$line"
    if [[ $line != *[^\\]' ' ]]; then
        word=${words[-1]}
        unset 'words[-1]'
    fi
    if [[ $word == --*=* ]]; then
        words+=("${word%%=*}")
        word=${word#*=}
    fi

    local program=${1/#\~/$HOME}
    if ((${#words[@]} == 1)) || [[ ${words[1]} == help ]]; then
        kind=COMMAND
        [[ $word != -* ]] || kind='--help|--version'
    else
        help=$("$program" "${words[1]}" --help 2>/dev/null) || return 0
        kind=$(_dotclk_kind "$help" "${words[@]:2}")
        [[ ${words[1]} != patterns || $kind != NAME ]] || kind=PATTERN
        [[ $word != -* ]] ||
            kind="$(sed -nE 's/^  (-., )?(--[a-z0-9-]+).*/\2|/p' <<<"$help" | tr -d '\n')--help"
    fi

    COMPREPLY=()
    read -rd '' -a candidates < <(_dotclk_words "$program" "$kind" "$word")
    kept=$((${#word} - ${#2})) # readline replaces only what follows the last break
    for line in "${candidates[@]}"; do
        [[ $line != "$word"* ]] || COMPREPLY+=("${line:kept > 0 ? kept : 0}")
    done
    if [[ $kind =~ ^(TARGET|PANEL|PICTURE|IMAGE|CAPTURE|FILE|FOLDER)$ && $word != *:* ]]; then
        compopt -o filenames 2>/dev/null
        mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$word")
        # As a file's name, "pattern:bars" would have its colon quoted.
        [[ ${COMPREPLY[0]:-} != pattern:* ]] || compopt +o filenames 2>/dev/null
    fi
    return 0
}

complete -F _dotclk dotclk
