package dev.sprig.task.create;

import static java.util.Objects.requireNonNull;

import dev.sprig.forge.ForgeItemRef;
import dev.sprig.host.error.SprigException;
import dev.sprig.task.OpenProject;
import dev.sprig.task.TaskName;
import dev.sprig.task.TaskStore;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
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
        @Nullable ForgeItem source,
        Repos repos) {
    /**
     * Which repositories of a workspace.
     *
     * @param bases by repository
     * @param existing only those that have the branch
     */
    public record Repos(List<String> names, List<String> groups, Map<String, String> bases, boolean existing) {
        public static final Repos ALL = new Repos(List.of(), List.of(), Map.of(), false);

        /** Spelled out, since a record's first {@code equals} takes 20 ms to link. */
        boolean isChoice() {
            return isNamed() || existing || !bases.isEmpty();
        }

        public boolean isNamed() {
            return !names.isEmpty() || !groups.isEmpty();
        }
    }

    /** With no option, and no name yet. */
    public static final NewTask USUAL =
            new NewTask(new TaskName("", ""), null, null, false, false, true, null, Repos.ALL);

    /** The same for a name as it was typed, which may be that of an issue or pull request. */
    public NewTask named(OpenProject opened, String typed, @Nullable String ownBase, boolean fetches) {
        ForgeItemRef reference = ForgeItemRef.parse(typed).orElse(null);
        OpenProject repository = reference == null ? opened : ForgeItem.repositoryOf(opened, reference, repos.names());
        ForgeItem found = reference == null ? null : ForgeItem.of(repository.project(), reference);
        if (found == null) {
            return new NewTask(TaskName.parse(typed), ownBase, branch, detach, carry, fetches, null, repos);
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
                found,
                found.branch() == null || repository.equals(opened) || repos.isNamed()
                        ? repos
                        : new Repos(List.of(repository.repo()), List.of(), repos.bases(), false));
    }

    /** The same, to be checked out and no more until the user confirms it. */
    public NewTask held() {
        ForgeItem known = requireNonNull(source);
        return new NewTask(
                name,
                base,
                branch,
                detach,
                carry,
                fetch,
                new ForgeItem(
                        known.link(), known.name(), known.base(), known.branch(), known.fork(), known.prompt(), true),
                repos);
    }

    private record Origin(
            String name, String base, boolean own, @Nullable String link) {}

    /** Starts the task's record. The caller holds the registry lock. */
    void record(TaskStore store, Path gitDir, String returnsTo, Record more) {
        store.create(
                name.slug(),
                gitDir,
                new Origin(name.name(), returnsTo, true, source == null ? null : source.link()),
                more);
        if (source != null) {
            source.savePrompt(store.dir(name.slug()));
        }
    }

    boolean isHeld() {
        return source != null && source.held();
    }

    /** The text of the issue that it is for, or nothing. */
    public String prompt() {
        return source == null ? "" : source.prompt();
    }

    ForgeItem.@Nullable Fork fork() {
        return source == null ? null : source.fork();
    }
}
