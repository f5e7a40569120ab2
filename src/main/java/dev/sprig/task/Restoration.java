package dev.sprig.task;

import static java.util.Objects.requireNonNull;

import dev.sprig.git.Branches;
import dev.sprig.git.Git;
import dev.sprig.git.History;
import dev.sprig.git.Submodules;
import dev.sprig.git.Worktree;
import dev.sprig.host.AtomicFile;
import dev.sprig.host.FileTree;
import dev.sprig.host.Locks;
import dev.sprig.host.Plan;
import dev.sprig.host.ShellWords;
import dev.sprig.host.SprigException;
import dev.sprig.host.TextFile;
import dev.sprig.project.Project;
import dev.sprig.provision.Lease;
import dev.sprig.provision.Leases;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Plans a task's way back from the trash. It overwrites nothing, and moves no branch. */
public final class Restoration {
    private final Tasks tasks;
    private final Project project;
    private final TrashEntry entry;
    private final Path gitDir;
    private final @Nullable String branch;
    private final boolean createsBranch;

    public Restoration(Tasks tasks, TrashEntry entry) {
        this.tasks = tasks;
        this.project = tasks.project();
        this.entry = entry;
        gitDir = gitDir();
        List<Task> others = tasks.all().stream()
                .filter(task -> !task.worktree().gitDir().equals(gitDir))
                .toList();
        requireRoom(others);
        Branches branches = new Branches(project.git());
        branch = entry.branch() == null ? null : freeBranch(entry.branch(), branches, others);
        createsBranch = branch != null && entry.tip() != null && branches.local(branch) == null;
    }

    /** The old name, unless another worktree has it now. After an interruption, the directory may still be in place. */
    private Path gitDir() {
        Path old = project.commonDir().resolve("worktrees").resolve(entry.gitDirName());
        Path free = old;
        for (int number = 1; FileTree.exists(entry.gitDir()) && FileTree.exists(free); number++) {
            free = old.resolveSibling(entry.gitDirName() + number);
        }
        if (!FileTree.exists(entry.gitDir())
                && !entry.path().resolve(".git").toString().equals(TextFile.line(old.resolve("gitdir")))) {
            throw SprigException.failed(
                    "damaged",
                    "git's part of " + entry.name() + " is missing from the trash",
                    "Its files are in " + entry.files() + ".");
        }
        return free;
    }

    private void requireRoom(List<Task> others) {
        for (Task other : others) {
            if (other.path().equals(entry.path())
                    || other.name().equals(entry.name())
                    || other.slug().equals(entry.slug())) {
                throw SprigException.refused(
                        "name-taken",
                        "the task " + other.name() + " has taken the place of the removed one",
                        "Remove it first, then run `sprig restore " + ShellWords.quote(entry.id()) + "`.");
            }
        }
        Path path = entry.path();
        if (FileTree.exists(entry.files())
                && FileTree.exists(path)
                && !(FileTree.isFolder(path) && FileTree.list(path).isEmpty())) {
            throw SprigException.refused("in-the-way", path + " already exists", "Move it away and restore again.");
        }
    }

    /** The old branch if it still stands where it did, or can be made there; else a new name beside it. */
    private String freeBranch(String old, Branches branches, List<Task> others) {
        for (int number = 0; ; number++) {
            String name = number == 0 ? old : old.replace('/', '-') + "-restored" + (number == 1 ? "" : "-" + number);
            String tip = branches.local(name);
            boolean blocked = branches.localNames().stream()
                    .anyMatch(other -> other.startsWith(name + "/") || name.startsWith(other + "/"));
            if ((tip == null || tip.equals(entry.tip()))
                    && !blocked
                    && others.stream().noneMatch(task -> name.equals(task.branch()))) {
                return name;
            }
        }
    }

    public Plan plan() {
        Plan plan = new Plan(tasks.host());
        if (createsBranch) {
            String name = requireNonNull(branch);
            String tip = requireNonNull(entry.tip());
            plan.add(
                    "create the branch " + name + " at " + History.abbreviate(tip),
                    () -> Branches.create(project.git(), name, tip),
                    () -> Branches.delete(project.git(), name, tip));
        }
        if (FileTree.exists(entry.files())) {
            plan.add(
                    "move the files back to " + entry.path(),
                    () -> {
                        Files.deleteIfExists(entry.path());
                        FileTree.move(entry.files(), entry.path());
                    },
                    () -> FileTree.move(entry.path(), entry.files()));
        }
        plan.add("register the worktree", () -> Locks.run(project.registryLock(), this::register));
        plan.addKeeping("lease its ports and take it out of the trash", this::finish);
        return plan;
    }

    /** The task, once the plan has run. */
    public Task task() {
        return tasks.all().stream()
                .filter(task -> task.worktree().gitDir().equals(gitDir))
                .findFirst()
                .orElseThrow();
    }

    private void register() throws IOException {
        if (FileTree.exists(entry.gitDir())) {
            FileTree.move(entry.gitDir(), gitDir);
        }
    }

    private void finish() throws IOException {
        Path path = entry.path();
        boolean hadNoFolder = !FileTree.exists(path);
        if (!gitDir.equals(Worktree.gitDirOf(path))) {
            AtomicFile.write(path.resolve(".git"), "gitdir: " + gitDir + "\n");
            relinkSubmodules(path);
        }
        Git git = project.git(path);
        if (hadNoFolder) {
            git.run("checkout-index", "--all", "--index");
        }
        restoreBranch(git);
        String key = TaskStore.keyOf(gitDir);
        if (key != null && FileTree.exists(entry.record())) {
            FileTree.delete(tasks.store().dir(key));
            FileTree.move(entry.record(), tasks.store().dir(key));
        }
        renewLease(hadNoFolder || !entry.dropped().isEmpty());
        new Trash(project).delete(entry);
    }

    private void restoreBranch(Git git) {
        if (branch != null && !branch.equals(entry.branch())) {
            tasks.host()
                    .reporter()
                    .warn("the branch " + entry.branch() + " has moved or is in use, so the task is on " + branch);
            if (git.attempt("symbolic-ref", "--quiet", "HEAD").ok()) {
                git.run("symbolic-ref", "HEAD", Branches.LOCAL + branch);
            }
            for (String rebase : List.of("rebase-merge/head-name", "rebase-apply/head-name")) {
                if (Files.exists(gitDir.resolve(rebase))) {
                    AtomicFile.write(gitDir.resolve(rebase), Branches.LOCAL + branch + "\n");
                }
            }
        } else if (createsBranch) {
            Locks.run(
                    project.registryLock(),
                    () -> entry.branchConfig().forEach((name, value) -> git.run("config", "--", name, value)));
        }
    }

    /** Submodules find their git directories inside the worktree's, by its name. */
    private void relinkSubmodules(Path path) {
        for (Path submodule : Submodules.checkedOut(project.git(path))) {
            String link = TextFile.line(submodule.resolve(".git"));
            if (link != null) {
                AtomicFile.write(
                        submodule.resolve(".git"),
                        link.replace(
                                        "/worktrees/" + entry.gitDirName() + "/",
                                        "/worktrees/" + FileTree.name(gitDir) + "/")
                                + "\n");
            }
        }
    }

    private void renewLease(boolean needsSetup) {
        Task task = task();
        Lease old = task.record().lease();
        if (old.slot() == 0) {
            return;
        }
        Lease lease = new Leases(tasks.host())
                .acquire(TaskStore.marker(gitDir), List.copyOf(old.ports().keySet()), old);
        boolean moved = !lease.ports().equals(old.ports());
        tasks.store()
                .update(
                        task,
                        record ->
                                lease.writeTo(record.put("ready", task.record().ready() && !needsSetup && !moved)));
        if (moved) {
            tasks.host()
                    .reporter()
                    .warn("another task has its ports now; `sprig setup " + ShellWords.quote(task.name())
                            + "` writes the new ones into its files");
        }
    }
}
