package dev.sprig.testing;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;

/** A test whose repository has a file of twenty lines, in which edits can be near each other or apart. */
public abstract class Shipping extends Scratch {
    @BeforeEach
    public void addLongFile() {
        sh("seq 20 >long.txt && git add . && git commit -qm long");
    }

    protected void edit(Path dir, int line, String text) {
        sh(dir, "sed \"$1s/.*/$2/\" long.txt >long.new && cat long.new >long.txt && rm long.new", "" + line, text);
    }

    protected void commitLine(Path dir, int line, String text) {
        edit(dir, line, text);
        sh(dir, "git commit -qm \"$1\" long.txt", text);
    }

    /** A task with one commit that adds NAME.txt. */
    protected Path worked(String name, String... options) {
        Path dir = task(name, options);
        commit(dir, name + ".txt", name + "\n");
        return dir;
    }

    protected List<String> subjects(String range) {
        return sh("git log --format=%s \"$1\"", range).lines().toList();
    }

    protected String objects() {
        return sh("find .git/objects -type f | sort");
    }
}
