#!/bin/sh
# An agent's hooks call this with its new state, and their JSON on standard input. It prints nothing and never fails.
exec >/dev/null 2>&1
file='{{file}}' first='{{first}}' task='{{task}}' project='{{project}}'
# Empty unless there are agent-waiting jobs.
launcher='{{launcher}}'
state=$1 before='' session=''
[ ! -f "$file" ] || { read -r before && read -r session; } <"$file"

# Agents also report a start when they compact or clear their session.
[ "$state" != started ] || state=${before:-$first}
if [ "$1" = started ] || [ -z "$session" ]; then
    found=$(grep -o '"session_id" *: *"[A-Za-z0-9_.-]*"' | head -n 1)
    found=${found%\"}
    [ -z "$found" ] || session=${found##*\"}
else
    cat >/dev/null
fi
(set -C && printf '%s\n%s\n' "$state" "$session" >"$file.$$") && mv -f "$file.$$" "$file"
if [ -n "$launcher" ] && [ "$1" != started ] && [ "$state" != working ] && [ "$state" != "$before" ]; then
    "$launcher" agent-waiting -C "$project" "$task" "$state" </dev/null &
fi
exit 0
