package dev.sprig.agent;

import dev.sprig.git.Commit;
import dev.sprig.git.Git;
import dev.sprig.git.History;
import dev.sprig.git.Status;
import dev.sprig.host.Digest;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A worktree's commit and uncommitted files at one moment, to tell later what changed. */
record Snapshot(@Nullable String head, Map<String, String> uncommitted) {
    static Snapshot of(Git git) {
        Map<String, String> stamps = new TreeMap<>();
        Status.of(git)
                .paths()
                .forEach(path -> stamps.put(path, Digest.quick(git.dir().resolve(path))));
        return new Snapshot(new History(git).resolve("HEAD"), stamps);
    }

    List<Commit> commitsSince(Snapshot before, Git git) {
        return head == null
                ? List.of()
                : Commit.between(git, Stream.ofNullable(before.head).toList(), head);
    }

    List<String> filesSince(Snapshot before, Git git) {
        Set<String> files = Status.changedBetween(before.uncommitted, uncommitted);
        if (head != null) {
            String from = before.head == null ? new History(git).emptyTree() : before.head;
            files.addAll(git.run("diff-tree", "-r", "-z", "--name-only", "--no-renames", from, head)
                    .fields());
        }
        return List.copyOf(files);
    }
}
