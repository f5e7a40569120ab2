package dev.sprig.hook;

import dev.sprig.git.Diff;
import dev.sprig.git.Git;
import dev.sprig.git.Index;
import dev.sprig.git.Status;
import dev.sprig.host.Async;
import dev.sprig.host.Environment;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.text.ShellWords;
import dev.sprig.host.text.Wording;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * A commit in the making. While jobs run, the worktree shows what is staged. Fixes gather in a copy of the index and
 * reach git's own only at the end, so that undoing them leaves it untouched.
 */
public final class StagedView implements AutoCloseable {
    private final Git git;
    private final Path gitDir;
    private final Path index;
    private final Async<Status> initial;
    private final Set<String> unreliable = new HashSet<>();
    private final Set<String> fixed = new TreeSet<>();
    private @Nullable Status refreshed;
    private @Nullable UnstagedBackup backup;
    private @Nullable Path scratch;
    private boolean hidden;
    private boolean failed;
    private boolean cutShort;

    /** {@code git} has the index that git named, which differs with the form of {@code git commit}. */
    StagedView(Git git, Path gitDir) {
        this.git = git;
        this.gitDir = gitDir;
        String named = git.host().env().get("GIT_INDEX_FILE");
        index = named == null ? gitDir.resolve("index") : Path.of(named);
        initial = Async.start(() -> Status.ofTracked(git));
    }

    /** Git with the index as the fixers have left it so far. */
    public synchronized Git git() {
        return scratch == null ? git : git.withIndex(scratch);
    }

    public synchronized List<Diff.Entry> changes() {
        List<Diff.Entry> changes = new ArrayList<>();
        for (Status.Change change : (refreshed == null ? initial.await() : refreshed).changes()) {
            if (change.staged() != '.' && !change.conflicted()) {
                changes.add(change.entry());
            }
        }
        return changes;
    }

    /** Makes the worktree show the staged files. Only the first call does anything. */
    public synchronized void show() throws IOException {
        if (hidden) {
            return;
        }
        hidden = true;
        List<String> edited = new ArrayList<>();
        for (Status.Change change : initial.await().changes()) {
            if (change.unstaged() != '.') {
                (canHide(change) ? edited : unreliable).add(change.path());
            }
        }
        if (!edited.isEmpty()) {
            backup().hide(edited);
        }
    }

    /** A file that is only intended to be added counts as untracked, and those stay. */
    private boolean canHide(Status.Change change) {
        Path file = git.dir().resolve(change.path());
        return change.unstaged() != 'A'
                && !change.submodule()
                && !change.conflicted()
                && !change.path().contains("\uFFFD")
                && FileTree.isReachable(git.dir(), file)
                && !FileTree.isFolder(file);
    }

    public synchronized Environment tagged(Environment env) {
        return backup == null ? env : backup.tagged(env);
    }

    /** Readies files for a fixer. */
    public synchronized void beforeFix(Collection<String> paths) throws IOException {
        show();
        backup().save(paths);
        if (scratch == null) {
            Path copy = gitDir.resolve("sprig/backup/index");
            if (FileTree.exists(index)) {
                FileTree.copy(index, copy);
            }
            scratch = copy;
            // Git was told not to look at these, so they may hold edits that it has not reported.
            new Index(git)
                    .entries().stream().filter(Index.Entry::isUnwatched).forEach(entry -> unreliable.add(entry.path()));
        }
    }

    /** Notes which tracked files a fixer changed, and stages some of them. */
    public synchronized void afterFix(Collection<String> changed, Collection<String> toStage) {
        List<String> undoable = new ArrayList<>(new Index(git).tracked(changed));
        undoable.removeAll(unreliable);
        backup().saveStaged(undoable);
        undoable.retainAll(new HashSet<>(toStage));
        if (!undoable.isEmpty()) {
            new Index(git()).stage(undoable);
            fixed.addAll(undoable);
            refreshed = Status.ofTracked(git());
        }
    }

    /** After a job that did not end well. What a fixer that was stopped has written cannot be trusted, so all fixes go. */
    public synchronized void afterFailure(JobResult result) {
        failed |= result.job().fixes() || result.timedOut();
        cutShort |= result.job().fixes() && result.timedOut();
        if (result.timedOut() && !result.job().fixes()) {
            // Under `git commit -a`, nothing else remembers what the files were like.
            List<String> changed = Status.ofTracked(git).changes().stream()
                    .filter(change ->
                            change.staged() != '.' && change.unstaged() != '.' && !unreliable.contains(change.path()))
                    .map(Status.Change::path)
                    .toList();
            backup().saveStaged(changed);
        }
    }

    /** Stages the fixes and brings the unstaged edits back. If they clash, it undoes the fixes and fails. */
    public synchronized void finish() throws IOException {
        UnstagedBackup held = backup;
        if (held == null || cutShort) {
            return;
        }
        List<String> clashes = held.mergeEdits();
        git.host().cancellation().check();
        if (!clashes.isEmpty()) {
            backup = null;
            throw SprigException.failed(
                    "conflict",
                    "what the jobs changed conflicts with unstaged edits in " + Wording.some(clashes)
                            + ", so their changes were undone (and kept in " + held.undo() + ")",
                    "Stage all of it with `git add " + ShellWords.join(clashes.subList(0, Math.min(5, clashes.size())))
                            + "`, or run the fixer yourself first. Then commit again.");
        }
        stageFixes();
        backup = null;
        held.finish(failed);
        if (!fixed.isEmpty()) {
            new Index(git).refresh();
        }
    }

    private void stageFixes() {
        if (fixed.isEmpty()) {
            return;
        }
        Map<String, Index.Entry> entries = new LinkedHashMap<>();
        new Index(git())
                .entries().stream()
                        .filter(entry -> fixed.contains(entry.path()))
                        .forEach(entry -> entries.put(entry.path(), entry));
        List<Git> indexes = new ArrayList<>(List.of(git));
        // `git commit PATH` commits from a passing index, and holds the one that lasts under its lock's name.
        if (FileTree.name(index).startsWith("next-index-")) {
            indexes.add(git.withIndex(gitDir.resolve("index.lock")));
        }
        for (Git target : indexes) {
            new Index(target).put(entries.values());
            new Index(target)
                    .remove(fixed.stream()
                            .filter(path -> !entries.containsKey(path))
                            .toList());
        }
    }

    /** Without {@link #finish}, as after a signal or a timeout, every file goes back to how it was. */
    @Override
    public synchronized void close() {
        try {
            Path kept = backup == null ? null : backup.undo();
            if (kept != null && FileTree.exists(kept)) {
                git.host().reporter().note("Changes made while the jobs ran were undone, and are kept in " + kept);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private UnstagedBackup backup() {
        if (backup == null) {
            backup = UnstagedBackup.open(git, gitDir);
        }
        return backup;
    }
}
