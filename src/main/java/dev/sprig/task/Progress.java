package dev.sprig.task;

import dev.sprig.git.Branches;
import dev.sprig.git.History;
import dev.sprig.host.FileTree;
import dev.sprig.project.Base;
import java.util.List;
import java.util.Locale;

/**
 * How far a task's branch has come against its own base.
 *
 * @param ahead commits that are on neither the local nor the remote base
 * @param behind commits of either that the task lacks
 */
public record Progress(State state, int ahead, int behind) {
    /** As in {@code list --json}. */
    public enum State {
        MAIN,
        FRESH,
        ACTIVE,
        MERGED,
        MISSING;

        public String key() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public static Progress of(Tasks tasks, Branches branches, Task task) {
        History history = new History(tasks.project().git());
        Base base = Base.resolve(tasks.project(), branches, tasks.baseName(task));
        String head = task.worktree().head();
        // The base's own checkout can only be ahead of its remote.
        List<String> tips =
                base.name().equals(task.branch()) && base.upstream() != null ? List.of(base.upstream()) : base.tips();
        int ahead = head == null ? 0 : history.count(List.of(head), tips);
        int behind = head == null ? 0 : history.count(tips, List.of(head));
        State state;
        if (task.worktree().isMissing()) {
            state = State.MISSING;
        } else if (task.main()) {
            state = State.MAIN;
        } else if (ahead > 0) {
            state = State.ACTIVE;
        } else {
            state = hasCommitted(tasks, task) ? State.MERGED : State.FRESH;
        }
        return new Progress(state, ahead, behind);
    }

    /** A branch that only followed its base has moved too, so it takes a commit in the reflog to tell. */
    private static boolean hasCommitted(Tasks tasks, Task task) {
        String head = task.worktree().head();
        if (head == null || head.equals(task.record().start())) {
            return false;
        }
        String ref = task.branch() == null
                ? "worktrees/" + FileTree.name(task.worktree().gitDir()) + "/HEAD"
                : Branches.LOCAL + task.branch();
        return new History(tasks.project().git()).hasCommitsMadeOn(ref, head);
    }
}
