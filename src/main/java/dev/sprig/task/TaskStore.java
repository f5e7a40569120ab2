package dev.sprig.task;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.host.Processes;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.Locks;
import dev.sprig.host.file.OwnFiles;
import dev.sprig.host.file.RecordFile;
import dev.sprig.host.file.TextFile;
import dev.sprig.host.text.Json;
import dev.sprig.project.Project;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Task records, each in a folder named by its slug together with its logs. A marker file in the worktree's own git
 * directory names the slug. It goes when git forgets the worktree, so a record never attaches to a later one.
 */
public final class TaskStore {
    /** The shim knows this name too. */
    private static final String MARKER = "sprig-task";

    /** No slug has an at sign. */
    static final String MAIN_KEY = "@main";

    private final Project project;

    TaskStore(Project project) {
        this.project = project;
    }

    static Path marker(Path gitDir) {
        return gitDir.resolve(MARKER);
    }

    public static @Nullable String keyOf(Path gitDir) {
        String key = TextFile.line(marker(gitDir));
        return key == null || key.isEmpty() || key.contains("/") || key.contains(".") ? null : key;
    }

    public Path dir(String key) {
        return project.stateDir().resolve("tasks").resolve(key);
    }

    public TaskRecord read(String key) {
        TaskRecord record = readOnce(key);
        AgentRecord agent = record.agent();
        // An agent that is found gone may have recorded its end just after the file was read.
        return agent != null && agent.recorded().isLive() && !agent.isRunning() ? readOnce(key) : record;
    }

    private TaskRecord readOnce(String key) {
        return file(key)
                .read()
                .map(record -> TaskRecord.from(record, dir(key), project.host().now()))
                .orElse(TaskRecord.NONE);
    }

    public boolean isDamaged(Task task) {
        String key = keyOf(task.worktree().gitDir());
        return key != null && file(key).read().isEmpty();
    }

    /** Whether a registered worktree has this key. */
    public boolean isTaken(String key) {
        if (Files.isDirectory(dir(key))) {
            for (Path gitDir : FileTree.list(project.commonDir().resolve("worktrees"))) {
                if (key.equals(keyOf(gitDir))) {
                    return true;
                }
            }
        }
        return false;
    }

    /** The process that began a record's setup, which may have been killed since. */
    public Processes.Id maker(Task task) {
        return Processes.Id.from(file(key(task)).read().orElseGet(Json::object));
    }

    /** Starts a record in place of any that a vanished worktree left. The caller holds the registry lock. */
    public void create(String key, Path gitDir, Consumer<ObjectNode> fields) {
        OwnFiles.delete(dir(key));
        FileTree.createPrivate(dir(key));
        file(key)
                .update(record -> fields.accept(Processes.Id.of(ProcessHandle.current())
                        .writeTo(record)
                        .put("created", project.host().now().getEpochSecond())));
        OwnFiles.write(marker(gitDir), key + "\n");
    }

    /** Starts a record for a worktree that has none, under a free key. Returns whether it had none. */
    public boolean claim(Task task) {
        return Locks.get(project.registryLock(), () -> {
            if (keyOf(task.worktree().gitDir()) != null) {
                return false;
            }
            String key = task.worktree().primary() ? MAIN_KEY : task.slug();
            for (int number = 2; isTaken(key); number++) {
                key = task.slug() + "-" + number;
            }
            create(key, task.worktree().gitDir(), record -> {});
            return true;
        });
    }

    /** The folder for a task's record and logs, which is started if there is none. */
    public Path dir(Task task) {
        return dir(key(task));
    }

    public void update(Task task, Consumer<ObjectNode> change) {
        file(key(task)).update(change);
    }

    private String key(Task task) {
        if (keyOf(task.worktree().gitDir()) == null) {
            claim(task);
        }
        return requireNonNull(keyOf(task.worktree().gitDir()));
    }

    private RecordFile file(String key) {
        return new RecordFile(dir(key).resolve("task.json"));
    }
}
