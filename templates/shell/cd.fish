# A program cannot change its shell's folder, so sprig names one in a file and this function goes there.
function sprig
    set -l file (mktemp); or return
    SPRIG_CD_FILE=$file command sprig $argv
    set -l result $status
    if test -s $file
        cd (string collect <$file)
    end
    command rm -f -- $file
    return $result
end
