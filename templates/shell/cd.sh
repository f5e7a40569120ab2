# A program cannot change its shell's folder, so sprig names one in a file and this function goes there.
sprig() {
    local sprig_file sprig_status=0
    sprig_file=$(mktemp) || return
    SPRIG_CD_FILE=$sprig_file command sprig "$@" || sprig_status=$?
    if [ -s "$sprig_file" ]; then
        cd -- "$(cat -- "$sprig_file")" || sprig_status=$?
    fi
    command rm -f -- "$sprig_file"
    return "$sprig_status"
}
