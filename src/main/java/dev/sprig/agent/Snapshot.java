package dev.sprig.agent;

import dev.sprig.git.Git;
import dev.sprig.git.History;
import dev.sprig.git.Status;
import java.io.File;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A worktree's commit and uncommitted files at one moment, to tell later what changed. */
record Snapshot(@Nullable String head, Map<String, String> uncommitted) {
    static Snapshot of(Git git) {
        Map<String, String> stamps = new TreeMap<>();
        for (String path : Status.of(git).paths()) {
            File file = git.dir().resolve(path).toFile();
            stamps.put(path, file.length() + " " + file.lastModified());
        }
        return new Snapshot(new History(git).resolve("HEAD"), stamps);
    }

    List<History.Commit> commitsSince(Snapshot before, Git git) {
        return head == null ? List.of() : new History(git).between(before.head, head);
    }

    List<String> filesSince(Snapshot before, Git git) {
        Set<String> files = new TreeSet<>(uncommitted.keySet());
        files.addAll(before.uncommitted.keySet());
        files.removeIf(path -> Objects.equals(uncommitted.get(path), before.uncommitted.get(path)));
        if (head != null) {
            String from = before.head == null ? new History(git).emptyTree() : before.head;
            files.addAll(git.run("diff-tree", "-r", "-z", "--name-only", "--no-renames", from, head)
                    .fields());
        }
        return List.copyOf(files);
    }
}
