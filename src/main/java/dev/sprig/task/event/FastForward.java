package dev.sprig.task.event;

import dev.sprig.config.Event;
import dev.sprig.git.Diff;
import dev.sprig.git.Git;
import dev.sprig.git.Refs;
import dev.sprig.git.checkout.BranchMove;
import dev.sprig.hook.Trigger;
import dev.sprig.hook.install.HookCalls;
import dev.sprig.host.error.SprigException;
import dev.sprig.task.OpenProject;
import dev.sprig.task.Task;
import dev.sprig.task.TaskMember;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Moves a branch forward to a commit, with the checkout that holds it, as {@code git merge --ff-only} would there. */
public final class FastForward {
    private FastForward() {}

    public static void to(LifecycleJobs lifecycle, String branch, @Nullable String from, String to) throws IOException {
        TaskMember.branchMove(lifecycle.opened(), branch, from, to).run(BranchMove.Edits.REFUSE, "sprig: fast-forward");
        announce(lifecycle, branch, from, to);
    }

    /** Fires post-merge in the checkout of a branch that has moved, if it has one. */
    public static void announce(LifecycleJobs lifecycle, String branch, @Nullable String from, String to) {
        OpenProject opened = lifecycle.opened();
        Optional<Task> holder = opened.tasks()
                .holderOf(branch)
                .filter(task -> !task.worktree().isMissing() && !task.record().unconfirmed());
        if (holder.isEmpty() || from == null) {
            return;
        }
        Git git = opened.project().git(holder.get().path());
        new Refs(git).rememberOrigHead(from);
        if (lifecycle.enabled()) {
            new HookCalls(opened.project()).fire(git.withEnv(Map.of("SPRIG", "0")), Event.POST_MERGE, List.of("0"));
        }
        try {
            if (!lifecycle.jobs(Event.POST_MERGE).isEmpty()) {
                lifecycle.notify(
                        opened.context(holder.get()),
                        new Trigger(
                                        Event.POST_MERGE,
                                        git.dir(),
                                        holder.get().worktree().gitDir())
                                .with(List.of("0"))
                                .covering(new Diff(git).between(from, to)));
            }
        } catch (SprigException e) {
            opened.host().cancellation().check();
            opened.host().reporter().warn("the post-merge jobs did not run: " + e.getMessage());
        }
    }
}
