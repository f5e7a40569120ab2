# The cases of bench/run. Each starts in an empty folder.
# shellcheck shell=bash disable=SC2016,SC2154 # commands are evaluated later, with the variables of bench/run

case_new() {
    repository shop 5000
    cd shop || return
    echo 'API_KEY=0123456789' >.env
    printf 'ports = ["web"]\n' >sprig.toml
    compare "A new task in 5,000 files" sync \
        "sprig new" 'sprig new "task$round"' \
        "git worktree add" 'git worktree add -q -b "plain$round" "../plain$round"'
}

case_path() {
    repository shop 100
    cd shop || return
    for n in {1..10}; do sprig new "task$n" >/dev/null; done
    local jdk
    jdk=$(cat ~/.cache/sprig/java-home)
    echo 'class Empty { public static void main(String[] args) {} }' >../Empty.java
    "$jdk/bin/javac" ../Empty.java
    compare "The path of one of 10 tasks" : "sprig path" 'sprig path task7' "an empty JVM" "$jdk/bin/java -cp .. Empty"
}
