package dev.sprig.task;

import dev.sprig.host.AtomicFile;
import dev.sprig.host.FileTree;
import dev.sprig.host.SprigException;
import dev.sprig.project.Project;
import dev.sprig.provision.Leases;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** The removed tasks of a project. It lies in the git directory, so removing is a rename, and it is private. */
public record Trash(Project project) {
    /** Newest first. An entry whose record is damaged is not listed, and never expires. */
    public List<TrashEntry> entries() {
        List<TrashEntry> entries = new ArrayList<>();
        FileTree.list(dir())
                .forEach(entry -> TrashEntry.read(entry, project.root()).ifPresent(entries::add));
        entries.sort(Comparator.comparing(TrashEntry::removed).reversed());
        return entries;
    }

    /** The latest removal of a name or branch, or the one with this id. */
    public TrashEntry find(String typed) {
        List<TrashEntry> entries = entries();
        return entries.stream()
                .filter(entry -> entry.id().equals(typed) || entry.name().equals(typed))
                .findFirst()
                .or(() -> entries.stream()
                        .filter(entry ->
                                typed.equals(entry.branch()) || entry.name().equals(TaskName.slugOf(typed)))
                        .findFirst())
                .orElseThrow(() -> SprigException.failed(
                        "no-task", "there is no '" + typed + "' in the trash", "`sprig restore` lists what is there."));
    }

    public List<TrashEntry> expired() {
        return entries().stream()
                .filter(entry -> entry.expires().isBefore(project.host().now()) && !entry.isHalfway())
                .toList();
    }

    /** The entries that a killed removal or restoration has left half in and half out. */
    public List<TrashEntry> interrupted() {
        return entries().stream()
                .filter(entry -> entry.isHalfway() && !entry.maker().isRunning())
                .toList();
    }

    /** The folders that hold files, but no record of them. */
    public List<Path> damaged() {
        return FileTree.list(dir()).stream()
                .filter(entry -> FileTree.exists(entry.resolve("files"))
                        && TrashEntry.read(entry, project.root()).isEmpty())
                .toList();
    }

    /** The last move of a removal. The caller holds the registry lock. */
    void unregister(TaskStore store, Task task, TrashEntry entry) throws IOException {
        String key = TaskStore.keyOf(task.worktree().gitDir());
        Path record = key != null && FileTree.exists(store.dir(key)) ? store.dir(key) : null;
        if (record != null) {
            FileTree.move(record, entry.record());
        }
        try {
            FileTree.move(task.worktree().gitDir(), entry.gitDir());
        } catch (IOException e) {
            if (record != null) {
                FileTree.move(entry.record(), record);
            }
            throw e;
        }
        FileTree.deleteEmpty(FileTree.parent(task.path()), project.root());
    }

    /** For an entry that takes no registration with it. */
    void close(TrashEntry entry) {
        AtomicFile.write(entry.dir().resolve("closed"), "");
    }

    void bringRecord(TaskStore store, TrashEntry entry, Path gitDir) throws IOException {
        String key = TaskStore.keyOf(gitDir);
        if (key != null && FileTree.exists(entry.record())) {
            FileTree.delete(store.dir(key));
            FileTree.move(entry.record(), store.dir(key));
        }
    }

    /** After a removal: frees ports, and deletes these folders and what has expired. */
    void tidy(List<Path> dropped) throws IOException {
        new Leases(project.host()).dropDead();
        discard(dropped);
        for (TrashEntry old : expired()) {
            delete(old);
        }
    }

    /** A name for a new entry; the folder is not made yet. */
    Path newEntryDir(String slug) {
        return dir().resolve(slug + "@"
                + Integer.toHexString(ThreadLocalRandom.current().nextInt(0x100000, 0x1000000)));
    }

    void open(TrashEntry entry) throws IOException {
        FileTree.createPrivate(dir());
        Files.createDirectory(entry.dir());
        try {
            entry.write(project.root());
        } catch (UncheckedIOException e) {
            FileTree.delete(entry.dir());
            throw e;
        }
    }

    /** Deletes an entry for good. */
    public void delete(TrashEntry entry) throws IOException {
        discard(FileTree.exists(entry.dir()) ? List.of(entry.dir()) : List.of());
        if (!project.isWorkspace()) {
            project.git().run("update-ref", "-d", entry.pin());
        }
    }

    /** Takes folders away at once, and leaves the slow deleting to a process that nobody waits for. */
    void discard(List<Path> folders) throws IOException {
        Path bin = project.stateDir().resolve("deleting");
        for (Path folder : folders) {
            FileTree.move(folder, AtomicFile.scratchName(FileTree.createPrivate(bin)));
        }
        List<String> argv = new ArrayList<>(
                List.of("/bin/sh", "-c", "rm -rf \"$@\" || { chmod -R u+w \"$@\"; rm -rf \"$@\"; }", "sh"));
        List<Path> doomed = FileTree.list(bin);
        doomed.forEach(path -> argv.add(path.toString()));
        if (!doomed.isEmpty()) {
            project.host().child(Path.of("/"), argv).detach();
        }
    }

    private Path dir() {
        return project.stateDir().resolve("trash");
    }
}
