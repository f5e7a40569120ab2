#compdef sprig
_sprig() {
    local -a candidates
    candidates=(${(f)"$(command sprig complete "${(@Q)words[2,CURRENT]}" 2>/dev/null)"})
    if (( $#candidates )); then compadd -a candidates; else _files; fi
}
if [[ $zsh_eval_context[-1] = loadautofunc ]]; then
    _sprig "$@"
else
    (( $+functions[compdef] )) || { autoload -Uz compinit && compinit -i; }
    compdef _sprig sprig
fi
