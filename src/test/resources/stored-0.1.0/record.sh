#!/bin/sh
# usage: record.sh SPRIG FOLDER
# Lets that build of sprig work in FOLDER, which must not exist yet, and notes in FOLDER/seen what it then showed.
set -eu
root=$2
here=$(cd "$(dirname "$0")" && pwd)
mkdir "$root" "$root/home" "$root/bin" "$root/seen"
ln -s "$1" "$root/bin/sprig"
export HOME="$root/home" PATH="$root/bin:$PATH" GIT_CONFIG_NOSYSTEM=1
export GIT_AUTHOR_DATE='2026-01-01T00:00:00Z' GIT_COMMITTER_DATE='2026-01-01T00:00:00Z'
git config --global user.name Test
git config --global user.email test@example.invalid
git config --global init.defaultBranch main
git config --global init.templateDir ''

start() {
    git init -q "$1" && cd "$1"
    echo one >a.txt && printf '.env\n*.db\n' >.gitignore && git add . && git commit -qm start
}
commit() { (cd "$1" && echo "$2" >"$2" && git add "$2" && git commit -qm "Add $2"); }
dirty() {
    (cd "$1" && echo staged >a.txt && git add a.txt && echo edited >a.txt && echo loose >loose.sh && chmod +x loose.sh)
}
# What a checkout holds, for the test to compare with after a restore.
look() { (cd "$1" && sh "$here/look.sh") >"$root/seen/$2.txt"; }

(start "$root/base" && git tag v1)

start "$root/shop"
cat >sprig.toml <<'TOML'
ports = ['web', 'db']
files.copy = ['.env']
files.link = ['shared.db']
layers = [{url = '../base', ref = 'v1'}]
worktrees = [{branch = 'stable', dir = '../stable'}]
hooks.post-create = [{run = 'echo "post-create $SPRIG_TASK $SPRIG_PORT_WEB" >>~/ran'}]
hooks.pre-commit = [{run = 'echo pre-commit >>~/ran'}]
TOML
git add . && git commit -qm config && git branch stable
echo COLOUR=green >.env && echo shared >shared.db
git init -q --bare ../origin.git && git remote add origin "$root/origin.git" && git push -qu origin main stable
sprig trust --yes
sprig assemble
git add sprig.lock && git commit -qm lock && git push -q
sprig repos sync

mkdir -p ~/.config/sprig
cat >~/.config/sprig/config.toml <<'TOML'
agents.claude.headless = ['stand-in']
TOML
cat >"$root/bin/stand-in" <<'SH'
#!/bin/sh
echo '{"type":"result","result":"All done.","session_id":"session-1","total_cost_usd":0.25,"usage":{"input_tokens":120,"output_tokens":30}}'
SH
chmod +x "$root/bin/stand-in" && ln -s stand-in "$root/bin/claude"

git switch -qc old && commit . old.txt && git config branch.old.description why
git switch -q main && git merge -q old && git push -q && git rev-parse old >"$root/seen/old.txt"
sprig clean --branches --yes

commit "$(sprig new squashed)" one.txt && commit ../shop.tasks/squashed two.txt
sprig merge squashed --squash --keep -m 'Add one and two' && git push -q
commit "$(sprig new parent)" parent.txt
commit "$(sprig new child --base parent)" child.txt
sprig run agent 'Say done' --agent claude --headless

git switch -q --detach && echo fork >fork.txt && git add . && git -c user.email=stranger@example.invalid commit -qm fork
git push -q origin HEAD:refs/merge-requests/7/head && git switch -q main
sprig new mr:7

commit "$(sprig new dirty)" dirty.txt && dirty ../shop.tasks/dirty && echo MINE=1 >>../shop.tasks/dirty/.env
look ../shop.tasks/dirty dirty
sprig remove dirty --force --delete-branch
sprig hooks install

mkdir "$root/ws" && cd "$root/ws"
(start api) && (start web)
cat >sprig.toml <<'TOML'
ports = ['api']
hooks.post-create = [{run = 'echo "post-create $SPRIG_TASK $SPRIG_PORT_API" >>~/ran'}]
[repos.api]
[repos.web]
TOML
sprig trust --yes
for task in whole part; do
    dir=$(sprig new $task)
    commit "$dir/web" $task.txt && dirty "$dir/web" && echo notes >"$dir/notes.md"
    look "$dir/api" $task-api && look "$dir/web" $task-web
done
sprig remove whole --force --delete-branch
sprig remove part --repo web --force

for project in shop ws; do
    sprig -C "$root/$project" list --json >"$root/seen/$project-list.json"
    sprig -C "$root/$project" restore --json >"$root/seen/$project-trash.json"
done
date -u +%Y-%m-%dT%H:%M:%SZ >"$root/seen/time.txt"
