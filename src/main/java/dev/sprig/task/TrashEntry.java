package dev.sprig.task;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sprig.host.FileTree;
import dev.sprig.host.Json;
import dev.sprig.host.RecordFile;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A removed task. Its folder holds the worktree, the worktree's git directory and its record, each moved as a whole.
 *
 * @param gitDirName the name under which git had registered it
 * @param head null before the first commit
 * @param tip where its branch stood, which differs from {@code head} during a rebase
 * @param branchConfig the branch's settings, such as its upstream
 * @param dropped the rebuildable folders that were not kept
 */
public record TrashEntry(
        Path dir,
        String name,
        String slug,
        Path path,
        String gitDirName,
        @Nullable String branch,
        @Nullable String head,
        @Nullable String tip,
        Map<String, String> branchConfig,
        List<String> dropped,
        Instant removed) {
    public static final Duration LIFETIME = Duration.ofDays(14);

    /** Tells apart removals of the same name. */
    public String id() {
        return FileTree.name(dir);
    }

    /** Whether it is a branch that had no worktree. */
    public boolean isBranch() {
        return gitDirName.isEmpty();
    }

    public Instant expires() {
        return removed.plus(LIFETIME);
    }

    Path files() {
        return dir.resolve("files");
    }

    Path gitDir() {
        return dir.resolve("git");
    }

    Path record() {
        return dir.resolve("task");
    }

    String pin() {
        return pin(dir);
    }

    static String pin(Path dir) {
        return "refs/sprig/trash/" + FileTree.name(dir);
    }

    static Optional<TrashEntry> read(Path dir) {
        return file(dir)
                .read()
                .map(record -> new TrashEntry(
                        dir,
                        record.path("name").asText(),
                        record.path("slug").asText(),
                        Path.of(record.path("path").asText()),
                        record.path("gitDirName").asText(),
                        record.path("branch").textValue(),
                        record.path("head").textValue(),
                        record.path("tip").textValue(),
                        Json.fields(record.path("branchConfig"), JsonNode::asText),
                        Json.strings(record.path("dropped")),
                        Instant.ofEpochMilli(record.path("removedMillis").asLong())));
    }

    void write() {
        file(dir).update(record -> {
            record.put("name", name)
                    .put("slug", slug)
                    .put("path", path.toString())
                    .put("gitDirName", gitDirName)
                    .put("branch", branch)
                    .put("head", head)
                    .put("tip", tip)
                    .put("removedMillis", removed.toEpochMilli())
                    .set("dropped", Json.array(dropped));
            branchConfig.forEach(record.putObject("branchConfig")::put);
        });
    }

    private static RecordFile file(Path dir) {
        return new RecordFile(dir.resolve("entry.json"));
    }
}
