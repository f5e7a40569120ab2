package dev.sprig.task;

import dev.sprig.forge.Reference;
import dev.sprig.host.SprigException;
import dev.sprig.project.Project;
import org.jspecify.annotations.Nullable;

/**
 * What the user asked {@code new} for.
 *
 * @param base null for the configured or default base
 * @param branch null for the configured branch name
 */
public record NewTask(
        TaskName name,
        @Nullable String base,
        @Nullable String branch,
        boolean detach,
        boolean carry,
        boolean fetch,
        @Nullable Source source) {
    /** With no option, and no name yet. */
    public static final NewTask USUAL = new NewTask(new TaskName("", ""), null, null, false, false, true, null);

    /** The same for a name as it was typed, which may be that of an issue or pull request. */
    public NewTask named(Project project, String typed, @Nullable String ownBase, boolean fetches) {
        Source found = Reference.parse(typed)
                .map(reference -> Source.of(project, reference))
                .orElse(null);
        if (found == null) {
            return new NewTask(TaskName.parse(typed), ownBase, branch, detach, carry, fetches, null);
        } else if ((found.branch() != null || found.fork() != null)
                && (carry || detach || (branch != null && found.branch() != null))) {
            throw SprigException.usage(
                    "usage",
                    "a pull request has its own branch and files",
                    "Leave out --branch, --detach and --carry.");
        }
        return new NewTask(
                TaskName.parse(found.name()),
                ownBase == null ? found.base() : ownBase,
                branch == null ? found.branch() : branch,
                detach,
                carry,
                fetches,
                found);
    }

    Source.@Nullable Fork fork() {
        return source == null ? null : source.fork();
    }
}
