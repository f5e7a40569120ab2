package dev.sprig.task.create;

import dev.sprig.git.Worktree;
import dev.sprig.host.Plan;
import dev.sprig.host.error.SprigException;
import dev.sprig.task.OpenProject;
import dev.sprig.task.Task;
import dev.sprig.task.event.LifecycleJobs;
import dev.sprig.task.setup.Setup;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A task that can be made, as checks have shown, and the plan for it: all of its members or none. */
public final class Creation {
    private final OpenProject opened;
    private final Setup setup;
    private final List<MemberCreation> members;

    /** What holds the members of a workspace's task. One repository's task is its only member. */
    private final @Nullable WorkspaceCreation container;

    private Creation(LifecycleJobs lifecycle, NewTask request) {
        opened = lifecycle.opened();
        if (opened.project().isWorkspace()) {
            setup = new Setup(lifecycle);
            container = new WorkspaceCreation(lifecycle, request, setup);
            members = container.members();
        } else if (request.repos().isChoice()) {
            throw SprigException.usage(
                    "usage",
                    "choosing repositories needs a workspace, and " + opened.repo() + " is one repository",
                    "Run it at the workspace's top.");
        } else {
            container = null;
            members = List.of(new MemberCreation(lifecycle, request, null));
            setup = members.get(0).setup();
        }
    }

    public static Creation of(LifecycleJobs lifecycle, NewTask request) {
        return new Creation(lifecycle, request);
    }

    public Plan plan() {
        Plan plan = new Plan(opened.host());
        Map<String, Plan> worktrees = new LinkedHashMap<>();
        Map<String, Plan> jobs = new LinkedHashMap<>();
        for (MemberCreation member : members) {
            worktrees.put(member.name(), member.worktreePlan());
            jobs.put(member.name(), member.jobsPlan());
        }
        if (container != null) {
            container.addFolder(plan);
        }
        plan.addTogether(worktrees, (one, other) -> false);
        if (container != null) {
            setup.addFiles(plan, this::worktree);
        }
        setup.addMembers(plan, this::worktree, jobs);
        if (container != null) {
            setup.addJobs(plan, this::worktree, container.isNew());
        }
        return plan;
    }

    /** The task, once the plan has run. */
    public Task task() {
        return opened.tasks().of(worktree());
    }

    private Worktree worktree() {
        return container == null ? members.get(0).worktree() : container.worktree();
    }
}
