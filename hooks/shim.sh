#!/bin/sh
# sprig shim. Written by `sprig hooks install`; `sprig hooks uninstall` puts back what was here before.
sprig_event='{{event}}'
sprig_launcher='{{launcher}}'
sprig_main='{{main}}'
sprig_common='{{common}}'
sprig_earlier=${0%/*}/../'{{earlier}}'/$sprig_event

# Each hook gets its own copy of git's input.
sprig_input=
case $sprig_event in pre-push | post-rewrite) sprig_input=$(cat) ;; esac
sprig_call() {
    if [ -n "$sprig_input" ]; then printf '%s\n' "$sprig_input" | "$@"; else "$@"; fi
}

sprig_status=0
if [ -x "$sprig_earlier" ]; then
    sprig_call "$sprig_earlier" "$@" || sprig_status=$?
elif [ -d "$sprig_common/lfs" ] && command -v git-lfs >/dev/null; then
    # Git LFS does not install its hook where another stands, and without it a push leaves the files behind.
    case $sprig_event in
        pre-push | post-checkout | post-commit | post-merge) sprig_call git lfs "$sprig_event" "$@" || sprig_status=$? ;;
    esac
fi
case $sprig_event in post-*) ;; *) [ "$sprig_status" = 0 ] || exit "$sprig_status" ;; esac
[ "${SPRIG-}" != 0 ] || exit "$sprig_status"

# Whether there can be anything to do. When in doubt there is, since the only cost is starting Java.
sprig_has_work() {
    if [ "$sprig_event" = post-checkout ] && [ -f .git ]; then
        # A null commit means a new worktree, to be set up unless sprig made it.
        read -r sprig_link <.git
        case $1 in *[!0]*) ;; *) [ -e "${sprig_link#gitdir: }/sprig-task" ] || return 0 ;; esac
    fi
    [ -d "$sprig_main" ] || return 0
    # Before a commit any job counts, so that a mistyped event is reported. The second pattern finds UTF-16.
    sprig_word=$sprig_event
    [ "$sprig_event" != pre-commit ] || sprig_word='[Hh]ook'
    # In a workspace's task, the workspace has a say too.
    sprig_top=.
    [ ! -f ../.sprig/workspace ] || read -r sprig_top <../.sprig/workspace
    sprig_top=${sprig_top%/.sprig/worktrees/*}
    LC_ALL=C grep -aqs -e "^[[:space:]]*\([^#[:space:]].*\)\{0,1\}$sprig_word" -e 'h.o.o.k.s' \
        sprig.toml sprig.local.toml "$sprig_main/sprig.toml" "$sprig_main/sprig.local.toml" \
        "$sprig_top/sprig.toml" "$sprig_top/sprig.local.toml" "${XDG_CONFIG_HOME:-$HOME/.config}/sprig/config.toml"
    case $? in 1 | 2) return 1 ;; esac
}
sprig_has_work "${1-}" || exit "$sprig_status"

case $sprig_launcher in /*) [ -x "$sprig_launcher" ] ;; *) false ;; esac || sprig_launcher=$(command -v sprig) || {
    echo "sprig: the $sprig_event hook cannot find sprig." >&2
    echo "Install sprig again and run 'sprig hooks install', or remove the hook: rm '$0'" >&2
    [ ! -e "$sprig_earlier" ] || echo "The hook that was there before is '$sprig_earlier'; move it back." >&2
    case $sprig_event in post-*) exit "$sprig_status" ;; *) exit 1 ;; esac
}
[ -n "$sprig_input" ] || [ "$sprig_status" != 0 ] || exec "$sprig_launcher" git-hook "$sprig_event" "$@"
sprig_call "$sprig_launcher" git-hook "$sprig_event" "$@" || exit
exit "$sprig_status"
