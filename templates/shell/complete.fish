function __sprig_complete
    set -l words (commandline -opc)
    set -l current (commandline -ct)
    command sprig complete $words[2..] "$current" 2>/dev/null; or true
end
function __sprig_candidates
    set -l candidates (__sprig_complete)
    if set -q candidates[1]
        printf '%s\n' $candidates
    else
        __fish_complete_path (commandline -ct)
    end
end
complete -c sprig -e
complete -c sprig -f -a '(__sprig_candidates)'
