package dev.sprig.task;

import dev.sprig.git.ForkHold;
import dev.sprig.git.Worktree;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.text.ShellWords;
import dev.sprig.project.Project;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Keeps anything from running in a task that has a stranger's code, until the user confirms it. */
public final class HeldTasks {
    private final OpenProject opened;
    private final Project project;

    HeldTasks(OpenProject opened) {
        this.opened = opened;
        project = opened.project();
    }

    /** Every git call in a task follows this one, so here git is disarmed for a stranger's commits, however they came. */
    boolean holdIfStrangers(Worktree worktree, TaskRecord record) {
        StrangerCommits strangers = new StrangerCommits(opened);
        boolean held = record.unconfirmed() || strangers.areIn(worktree.head()) || strangers.areMergedInto(worktree);
        if (held && !ForkHold.isOn(worktree.gitDir())) {
            ForkHold.put(worktree.gitDir());
            if (record.unconfirmed() && worktree.head() != null) {
                strangers.add(worktree.head());
            }
        } else if (!held
                && ForkHold.isOn(worktree.gitDir())
                && FileTree.exists(worktree.gitDir().resolve("index"))) {
            lift(worktree);
        }
        return held;
    }

    private void lift(Worktree worktree) {
        try {
            ForkHold.lift(project.git(worktree.path()), worktree.gitDir());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** For a commit that jobs are about to run on, and that no task of its own stands for. */
    public void requireKnown(String commit, String name) {
        if (new StrangerCommits(opened).areIn(commit)) {
            throw SprigException.refused(
                    "not-approved",
                    name + " has commits from a fork that you have not confirmed, so no job runs on it",
                    "Read its task with `sprig diff TASK`, then confirm it with `sprig trust TASK`.");
        }
    }

    /** Before a task gets a commit: holds it if that brings a stranger's code. */
    public void holdFor(Task task, String commit) {
        if (!task.main() && !task.record().unconfirmed() && new StrangerCommits(opened).areIn(commit)) {
            opened.store().markHeld(task);
            ForkHold.put(task.worktree().gitDir());
            opened.host()
                    .reporter()
                    .warn(task.name() + " gets commits from a fork, so nothing runs in it until `sprig trust "
                            + ShellWords.quote(task.name()) + "`");
        }
    }

    /** Returns once the user has agreed to run the code of a task that a stranger wrote, asking if it can. */
    public void requireConfirmed(Task task) {
        if (project.isWorkspace() && !task.main()) {
            opened.tasks()
                    .members(task)
                    .forEach(member -> member.opened().held().requireConfirmed(member.task()));
        }
        if (task.record().unconfirmed() && opened.tasks().reload(task).record().unconfirmed()) {
            if (!opened.host().reporter().canAsk() || !opened.host().confirm(question(task.name()))) {
                throw SprigException.refused(
                        "not-approved",
                        task.name() + " comes from a fork or a link, so it gets no env files, jobs or agent yet",
                        "Read it with `sprig diff " + ShellWords.quote(task.name())
                                + "`, then confirm it with `sprig trust " + ShellWords.quote(task.name()) + "`.");
            }
            confirm(task);
        }
    }

    public static String question(String task) {
        return task + " comes from a fork or a link. Give it your env files, and run jobs and agents on its code?";
    }

    public void confirm(Task task) {
        StrangerCommits strangers = new StrangerCommits(opened);
        strangers.release(task.worktree().head());
        strangers.incoming(task.worktree()).forEach(strangers::release);
        if (task.recorded()) {
            opened.store().markConfirmed(task);
        }
        lift(task.worktree());
    }
}
