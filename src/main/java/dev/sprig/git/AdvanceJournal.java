package dev.sprig.git;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.host.FileTree;
import dev.sprig.host.Json;
import dev.sprig.host.Locks;
import dev.sprig.host.Processes;
import dev.sprig.host.RecordFile;
import dev.sprig.host.SprigException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What it takes to undo an {@link Advance} that failed or was killed. It lies in the checkout's own git directory. */
public final class AdvanceJournal {
    /** An empty file, which even a full disk takes. */
    static final String ABANDONED = "abandoned";

    private final Git git;
    private final Path gitDir;
    private final Path dir;
    private final RecordFile file;

    private AdvanceJournal(Git git, Path gitDir) {
        this.git = git;
        this.gitDir = gitDir;
        dir = gitDir.resolve("sprig/advance");
        file = new RecordFile(dir.resolve("journal.json"));
    }

    public static boolean existsIn(Path gitDir) {
        return gitDir.resolve("sprig/advance").toFile().exists();
    }

    /** {@code hidden} are the user's files that have to make way. */
    static AdvanceJournal open(Git git, Path gitDir, String from, String to, Set<String> hidden) {
        AdvanceJournal journal = new AdvanceJournal(git, gitDir);
        List<Index.Entry> staged = hidden.isEmpty()
                ? List.of()
                : new Index(git)
                        .entries().stream()
                                .filter(entry -> hidden.contains(entry.path()))
                                .toList();
        Locks.run(journal.lock(), () -> {
            if (existsIn(gitDir)) {
                throw SprigException.refused(
                        "busy", "another sprig is updating " + git.dir(), "Wait for it, and try again.");
            }
            FileTree.createPrivate(journal.dir);
            try {
                journal.file.update(record -> {
                    Processes.Id.of(ProcessHandle.current())
                            .writeTo(record)
                            .put("from", from)
                            .put("to", to);
                    record.set("hidden", Json.array(hidden));
                    record.set(
                            "absent",
                            Json.array(hidden.stream()
                                    .filter(path -> !journal.isFile(path))
                                    .toList()));
                    ObjectNode entries = record.putObject("staged");
                    staged.forEach(entry -> entries.put(entry.path(), entry.mode() + " " + entry.id()));
                });
            } catch (UncheckedIOException e) {
                FileTree.delete(journal.dir);
                throw e;
            }
        });
        return journal;
    }

    /** Where the cause also stops the way back, as a full disk does, the journal is left for {@link #recover}. */
    void rollBackOrAbandon(Exception cause) throws IOException {
        try {
            rollBack();
        } catch (IOException | RuntimeException e) {
            Files.createFile(dir.resolve(ABANDONED));
            throw SprigException.failed(
                    "interrupted",
                    SprigException.of(cause).getMessage(),
                    "Nothing is lost, but " + git.dir()
                            + " is half updated. Fix the cause, and run `sprig doctor --fix`.");
        }
    }

    /** Undoes what a killed run left half done here, if anything. */
    public static void recover(Git git, Path gitDir) {
        AdvanceJournal journal = new AdvanceJournal(git, gitDir);
        if (existsIn(gitDir)) {
            Locks.run(journal.lock(), journal::recover);
        }
    }

    private void recover() throws IOException {
        JsonNode record = record();
        if (!FileTree.exists(dir)
                || (Processes.Id.from(record).isRunning() && !FileTree.exists(dir.resolve(ABANDONED)))) {
            return;
        }
        Index.dropAbandonedLocks(git, gitDir);
        History history = new History(git);
        String head = requireNonNullElse(history.resolve("HEAD"), history.emptyTree());
        if (head.equals(record.path("from").asText())) {
            rollBack();
            git.host()
                    .reporter()
                    .warn("an update of " + git.dir() + " was interrupted; its files are back as they were");
        } else {
            close(true);
        }
    }

    Path own(String path) {
        return dir.resolve("own").resolve(path);
    }

    /** Replaces the user's files by the committed ones. */
    void hide() throws IOException {
        List<String> hidden = Json.strings(record().path("hidden"));
        for (String path : hidden) {
            if (isFile(path)) {
                FileTree.move(git.dir().resolve(path), own(path));
            }
        }
        resetIndex(hidden);
        checkOutMissing(hidden);
    }

    /** Deletes only files that are as one of the two commits has them. */
    private void rollBack() throws IOException {
        JsonNode record = record();
        List<String> hidden = Json.strings(record.path("hidden"));
        List<String> absent = Json.strings(record.path("absent"));
        List<Diff.Entry> changes = new Diff(git)
                .between(record.path("from").asText(), record.path("to").asText());
        Set<String> others = new LinkedHashSet<>(Diff.paths(changes));
        hidden.forEach(others::remove);
        Set<String> disposable = asCommitted(record.path("to").asText(), changes);
        disposable.addAll(asCommitted(record.path("from").asText(), changes).stream()
                .filter(hidden::contains)
                .toList());
        for (String path : others) {
            if (disposable.contains(path)
                    || (isFile(path) && git.dir().resolve(path).toFile().length() == 0)) {
                delete(path);
            }
        }
        SetAside aside = new SetAside(git.host(), gitDir);
        for (String path : hidden) {
            if (isFile(path) && (FileTree.exists(own(path)) || absent.contains(path))) {
                if (disposable.contains(path)) {
                    delete(path);
                } else {
                    aside.take(git.dir().resolve(path), path);
                }
            }
            if (FileTree.exists(own(path))
                    && FileTree.isReachable(git.dir(), git.dir().resolve(path))) {
                FileTree.move(own(path), git.dir().resolve(path));
            }
        }
        resetIndex(others);
        checkOutMissing(others);
        Index index = new Index(git);
        index.remove(hidden);
        index.put(record.path("staged").properties().stream()
                .map(entry -> new Index.Entry(
                        entry.getKey(),
                        entry.getValue().asText().substring(0, 6),
                        entry.getValue().asText().substring(7),
                        0,
                        'H'))
                .toList());
        aside.tell();
        close(true);
    }

    /** {@code keepOwn} says that the hidden files are not in the worktree in any form. */
    void close(boolean keepOwn) throws IOException {
        SetAside aside = new SetAside(git.host(), gitDir);
        for (Path own : keepOwn ? FileTree.files(dir.resolve("own")) : List.<Path>of()) {
            aside.take(own, dir.resolve("own").relativize(own).toString());
        }
        aside.tell();
        FileTree.delete(dir);
    }

    private Set<String> asCommitted(String commit, List<Diff.Entry> changes) {
        Set<String> paths = new HashSet<>(Diff.paths(changes));
        List<Index.Entry> entries = Index.entriesOf(git, commit).stream()
                .filter(entry -> paths.contains(entry.path()) && isFile(entry.path()))
                .toList();
        Set<String> same = new HashSet<>(entries.stream().map(Index.Entry::path).toList());
        new Index(git).differingOnDisk(entries, dir).forEach(same::remove);
        return same;
    }

    private void resetIndex(Collection<String> paths) {
        if (!paths.isEmpty()) {
            new Index(git)
                    .write(
                            paths,
                            "--literal-pathspecs",
                            "reset",
                            "--quiet",
                            record().path("from").asText(),
                            "--pathspec-from-file=-",
                            "--pathspec-file-nul");
        }
    }

    private void checkOutMissing(Collection<String> paths) {
        Set<String> wanted = new HashSet<>(paths);
        Index index = new Index(git);
        if (!paths.isEmpty()) {
            index.checkOut(index.entries().stream()
                    .filter(entry -> wanted.contains(entry.path())
                            && entry.tag() != 'S'
                            && !FileTree.exists(git.dir().resolve(entry.path())))
                    .map(Index.Entry::path)
                    .toList());
        }
    }

    private void delete(String path) {
        FileTree.delete(git.dir().resolve(path));
        FileTree.deleteEmpty(FileTree.parent(git.dir().resolve(path)), git.dir());
    }

    private boolean isFile(String path) {
        return FileTree.isLeaf(git.dir(), path);
    }

    private JsonNode record() {
        return file.read().orElseGet(Json::object);
    }

    private Path lock() {
        return dir.resolveSibling("advance.lock");
    }
}
