package dev.sprig.ship;

import static java.util.Objects.requireNonNull;

import dev.sprig.config.Event;
import dev.sprig.git.Diff;
import dev.sprig.git.History;
import dev.sprig.git.checkout.Detour;
import dev.sprig.hook.Trigger;
import dev.sprig.task.Member;
import dev.sprig.task.Task;
import dev.sprig.task.Tasks;
import dev.sprig.task.event.Lifecycle;
import java.io.IOException;
import java.util.List;

/** Runs the pre-merge jobs with every worktree on its result, since one repository's tests may use the next. */
record Gates(Tasks tasks, Task task, List<MergeResult> results, boolean hooks) {
    void run() throws IOException {
        run(0);
    }

    private void run(int shown) throws IOException {
        Lifecycle whole = new Lifecycle(tasks, hooks);
        if (whole.jobs(Event.PRE_MERGE).isEmpty()
                && results.stream()
                        .allMatch(result -> new Lifecycle(result.member().tasks(), hooks)
                                .jobs(Event.PRE_MERGE)
                                .isEmpty())) {
            return;
        } else if (shown == results.size()) {
            tasks.host().reporter().note("Checking " + task.name());
            for (MergeResult result : results) {
                Member member = result.member();
                new Lifecycle(member.tasks(), hooks)
                        .require(
                                member.task(),
                                new Trigger(
                                                Event.PRE_MERGE,
                                                member.task().path(),
                                                member.worktree().gitDir())
                                        .covering(new Diff(member.git()).between(result.onto(), result.commit())),
                                "It was not merged. Fix that in "
                                        + member.task().path() + ", commit, and merge again."
                                        + (new History(member.git())
                                                        .isAncestor(
                                                                result.onto(),
                                                                requireNonNull(member.worktree()
                                                                        .head()))
                                                ? ""
                                                : " The jobs ran on it together with the newer " + result.into()
                                                        + ", which `sprig sync " + member.taskName() + "` brings in."));
            }
            if (tasks.project().isWorkspace()) {
                whole.require(Event.PRE_MERGE, task, "It was not merged. Fix that, commit, and merge again.");
            }
            return;
        }
        MergeResult result = results.get(shown);
        Member member = result.member();
        History history = new History(member.git());
        try (Detour detour = new Detour(member.project().git(), member.project().commonDir(), member.worktree())) {
            if (!history.tree("HEAD").equals(history.tree(result.commit()))) {
                detour.goTo(result.commit());
            }
            run(shown + 1);
        }
    }
}
