package dev.sprig.task.create;

import dev.sprig.host.Plan;
import dev.sprig.host.error.SprigException;
import dev.sprig.task.Task;
import dev.sprig.task.event.LifecycleJobs;

/** A task that can be made, as checks have shown, and the plan for it. */
public interface Creation {
    static Creation of(LifecycleJobs lifecycle, NewTask request) {
        if (lifecycle.opened().project().isWorkspace()) {
            return new WorkspaceCreation(lifecycle, request);
        } else if (request.repos().isChoice()) {
            throw SprigException.usage(
                    "usage",
                    "choosing repositories needs a workspace, and "
                            + lifecycle.opened().repo() + " is one repository",
                    "Run it at the workspace's top.");
        }
        return new MemberCreation(lifecycle, request, null);
    }

    Plan plan();

    /** The task, once the plan has run. */
    Task task();
}
