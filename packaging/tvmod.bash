# shellcheck shell=bash
# Bash completion for tvmod. Commands, options and names all come from the program itself.

_tvmod_commands() {
  "$@" --help 2>/dev/null | awk '/^Examples:/ { exit } /^  [a-z]/ { print $1 }'
}

_tvmod_names() {
  "$1" list "$2" --json 2>/dev/null | sed -n "s/^    \"name\": \"\(.*\)\",\{0,1\}$/\1/p"
}

# From the help's "--model typical|worst|FILE". Where a file will do, files come until a word is begun.
_tvmod_choices() {
  awk -v option="$1" -v begun="${2:+1}" '$1 == option && $2 ~ /\|/ && (begun || $2 !~ /FILE|PATH/) {
    count = split($2, words, "|")
    for (i = 1; i <= count; i++) if (words[i] !~ /^[A-Z]+$/) print words[i]
  }'
}

# Prints the words that fit, or nothing where a file's name does.
_tvmod_words() {
  local program=$1 current=$2 previous=$3 path=("${COMP_WORDS[1]}")
  [[ ${path[0]} == i2c ]] && path+=("${COMP_WORDS[2]}")
  if ((COMP_CWORD <= ${#path[@]})); then
    _tvmod_commands "$program" "${path[@]:0:COMP_CWORD-1}"
  elif [[ $current == -* ]]; then
    "$program" "${path[@]}" --help 2>/dev/null | sed -nE 's/^  (-., |    )(--[a-z0-9-]+).*/\2/p'
  elif [[ $previous == : && ${COMP_WORDS[COMP_CWORD - 2]} == pattern ]]; then
    _tvmod_names "$program" patterns
  else
    case $previous in
      -m | --system) _tvmod_names "$program" systems ;;
      --chip) _tvmod_names "$program" chips ;;
      --plan | plans) _tvmod_names "$program" plans ;;
      -t | --format) echo cs8 cu8 cs16 cf32 ;;
      list) echo systems chips patterns plans devices ;;
      --*) "$program" "${path[@]}" --help 2>/dev/null | _tvmod_choices "$previous" "$current" ;;
    esac
  fi
}

_tvmod() {
  local current=$2 previous=$3 words
  if [[ ${COMP_WORDS[COMP_CWORD]} == : && $previous == pattern ]]; then
    words=$(_tvmod_names "$1" patterns) current=
  else
    words=$(_tvmod_words "$1" "$current" "$previous")
  fi
  [[ $previous != --chip ]] || current=${current^^}
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _tvmod tvmod
