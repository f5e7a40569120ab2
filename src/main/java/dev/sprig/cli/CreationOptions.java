package dev.sprig.cli;

import dev.sprig.host.SprigException;
import dev.sprig.task.Creation;
import dev.sprig.task.NewTask;
import dev.sprig.task.Task;
import dev.sprig.task.TaskName;
import dev.sprig.task.Tasks;

/** The options with which {@code new} and {@code run} create a task. */
record CreationOptions(
        Argument base, Argument branch, Argument detach, Argument carry, Argument noFetch, Argument noHooks) {
    static CreationOptions addTo(Syntax syntax) {
        return new CreationOptions(
                syntax.option("--base", "REF", "Start from this, and return to it."),
                syntax.option("--branch", "B", "The branch, new or existing. Default: the task's name."),
                syntax.flag("--detach", "Use no branch."),
                syntax.flag("--carry", "Move the uncommitted changes from here into the task."),
                syntax.flag("--no-fetch", "Do not fetch the base first."),
                noHooks(syntax));
    }

    static Argument noHooks(Syntax syntax) {
        return syntax.flag("--no-hooks", "Run no jobs.");
    }

    Creation creation(Call call, String name) {
        Argument.atMostOne(branch, detach);
        // A dry run changes nothing, not even a remote-tracking branch.
        boolean fetch = !noFetch.isSet() && !call.isDryRun();
        return new Creation(
                call.lifecycle(noHooks),
                new NewTask(TaskName.parse(name), base.value(), branch.value(), detach.isSet(), carry.isSet(), fetch));
    }

    /** Fails if an option was given that an existing task cannot honour. */
    void requireFits(Tasks tasks, Task task) {
        boolean fits = !carry.isSet()
                && (!detach.isSet() || task.branch() == null)
                && base.optional()
                        .map(name -> ("/" + name).endsWith("/" + tasks.baseName(task)))
                        .orElse(true)
                && branch.optional().map(name -> name.equals(task.branch())).orElse(true);
        if (!fits) {
            throw SprigException.usage(
                    "usage",
                    "the task " + task.name() + " exists, so it is too late for --base, --branch, --detach or --carry",
                    "Leave that out, or choose a new name.");
        }
    }
}
