package dev.sprig.task.trash;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sprig.host.Processes;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.OwnFiles;
import dev.sprig.host.file.Proof;
import dev.sprig.host.file.RecordFile;
import dev.sprig.host.file.SafeFiles;
import dev.sprig.host.text.Json;
import dev.sprig.host.text.ShellWords;
import dev.sprig.project.Workspace;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A removed task. Its folder holds the worktree, the worktree's git directory and its record, each moved as a whole.
 *
 * @param gitDirName the name under which git had registered it
 * @param head null before the first commit
 * @param tip where its branch stood, which differs from {@code head} during a rebase
 * @param branchConfig the branch's settings, such as its upstream
 * @param dropped the rebuildable folders that were not kept
 * @param members for a workspace's task, the id of each repository's own entry
 * @param whole false if only those repositories left the task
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
        Instant removed,
        Map<String, String> members,
        boolean whole) {
    public static final Duration LIFETIME = Duration.ofDays(14);

    static final String IGNORE_ALL = "*\n";
    private static final String AWAY = ".sprig-trash-";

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

    /** In the entry's folder, or, for a task on another file system, beside the task's old place. */
    Path files() {
        Path own = dir.resolve("files");
        JsonNode away = FileTree.exists(own)
                ? null
                : file(dir).read().map(record -> record.get("files")).orElse(null);
        if (away == null) {
            return own;
        }
        Path recorded = Path.of(away.asText());
        return Stream.of(recorded, besideTask())
                .filter(FileTree::exists)
                .findFirst()
                .orElse(recorded);
    }

    boolean isAway() {
        return !files().startsWith(dir);
    }

    /** A repository's part of a workspace's task stays outside the task's folder, which may move too. */
    private Path besideTask() {
        Path folder = Workspace.isMember(path) ? FileTree.parent(path) : path;
        return folder.resolveSibling(AWAY + id()).resolve("files");
    }

    /** Only ever renames, so that what a running process still writes is kept too. */
    void takeFiles() throws IOException {
        try {
            SafeFiles.rename(path, dir.resolve("files"));
        } catch (AtomicMoveNotSupportedException otherFileSystem) {
            Path place = besideTask();
            file(dir).update(record -> record.put("files", place.toString()));
            file(dir).force();
            SafeFiles.require(
                    FileTree.createPrivate(FileTree.parent(place)).resolve(".gitignore"),
                    Proof.NONE,
                    IGNORE_ALL.getBytes(UTF_8));
            SafeFiles.rename(path, place);
        }
    }

    void returnFiles() throws IOException {
        SafeFiles.deleteFolders(path);
        SafeFiles.move(files(), path);
    }

    /** Fails where the files are on a file system that is not there now. */
    void requireReachable() {
        if (isAway() && !isStored() && !isHalfway()) {
            throw SprigException.failed(
                    "missing",
                    "the files of " + name + " were kept in " + files() + ", which is not there",
                    "Mount that again. If it is gone for good, this gets back the commits and what was staged: mkdir -p "
                            + ShellWords.quote(files().toString()) + " && sprig restore " + ShellWords.quote(id()));
        }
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

    TrashEntry at(Path other) {
        return new TrashEntry(
                dir, name, slug, other, gitDirName, branch, head, tip, branchConfig, dropped, removed, members, whole);
    }

    /** Its registration moves in last and out first, and its files the other way round. */
    public boolean isHalfway() {
        if (isBranch() || !whole) {
            return !isBranch() && !FileTree.exists(dir.resolve("closed"));
        }
        return !FileTree.exists(gitDir()) || (!FileTree.exists(files()) && FileTree.exists(dir.resolve("restoring")));
    }

    boolean isStored() {
        return FileTree.exists(files());
    }

    void recordDropped(List<String> folders) {
        file(dir).update(record -> record.set("dropped", Json.array(folders)));
    }

    TrashEntry with(List<String> folders, Map<String, String> ids) {
        return new TrashEntry(
                dir, name, slug, path, gitDirName, branch, head, tip, branchConfig, folders, removed, ids, whole);
    }

    void markRestoring() {
        file(dir).update(record -> Processes.Id.of(ProcessHandle.current()).writeTo(record));
        OwnFiles.write(dir.resolve("restoring"), "");
    }

    void unmarkRestoring() {
        OwnFiles.delete(dir.resolve("restoring"));
    }

    Processes.Id maker() {
        return Processes.Id.from(file(dir).read().orElseGet(Json::object));
    }

    /** If the project has moved since, the task's place has moved with it. */
    private static Path place(JsonNode record, Path root) {
        Path path = Path.of(record.path("path").asText());
        Path old = Path.of(record.path("root").asText(root.toString()));
        boolean stayed =
                record.has("files") && Files.exists(Path.of(record.path("files").asText()));
        return old.equals(root) || !path.isAbsolute() || stayed
                ? path
                : root.resolve(old.relativize(path)).normalize();
    }

    static Optional<TrashEntry> read(Path dir, Path root) {
        return file(dir)
                .read()
                .filter(record -> record.path("removedMillis").isNumber()
                        && record.path("path").isTextual())
                .map(record -> new TrashEntry(
                        dir,
                        record.path("name").asText(),
                        record.path("slug").asText(),
                        place(record, root),
                        record.path("gitDirName").asText(),
                        record.path("branch").textValue(),
                        record.path("head").textValue(),
                        record.path("tip").textValue(),
                        Json.fields(record.path("branchConfig"), JsonNode::asText),
                        Json.strings(record.path("dropped")),
                        Instant.ofEpochMilli(record.path("removedMillis").asLong()),
                        Json.fields(record.path("members"), JsonNode::asText),
                        record.path("whole").asBoolean(true)));
    }

    void write(Path root) throws IOException {
        file(dir).update(record -> {
            members.forEach(record.putObject("members")::put);
            Processes.Id.of(ProcessHandle.current())
                    .writeTo(record)
                    .put("root", root.toString())
                    .put("whole", whole)
                    .put("name", name)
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
        file(dir).force();
    }

    private static RecordFile file(Path dir) {
        return new RecordFile(dir.resolve("entry.json"));
    }
}
