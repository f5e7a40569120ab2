package dev.sprig.git;

import dev.sprig.host.Outcome;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What {@code git status} knows of a worktree, whatever the user's display settings. Takes no lock. */
public record Status(List<Change> changes, List<String> untracked, List<String> ignored) {
    /** A tracked path, with git's letters for its staged and unstaged change; {@code .} is none. */
    public record Change(String path, char staged, char unstaged, boolean conflicted, boolean submodule) {}

    /** Folders end in a slash; of the untracked ones, only nested repositories are listed as folders. */
    public static Status of(Git git) {
        return read(git, "--ignored=no", "--ignore-submodules=none");
    }

    /** Also lists what is ignored, without entering ignored folders or submodules. */
    public static Status withIgnored(Git git) {
        return read(git, "--ignored=matching", "--ignore-submodules=all");
    }

    private static Status read(Git git, String ignoredOption, String submoduleOption) {
        Status status = new Status(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        Outcome outcome = git.run(
                "--no-optional-locks",
                "status",
                "--porcelain=v2",
                "-z",
                "--no-renames",
                "--untracked-files=all",
                ignoredOption,
                submoduleOption);
        for (String entry : outcome.fields()) {
            char kind = entry.charAt(0);
            if (kind == '?' || kind == '!') {
                (kind == '?' ? status.untracked : status.ignored).add(entry.substring(2));
            } else if (kind == '1' || kind == 'u') {
                String[] parts = entry.split(" ", kind == '1' ? 9 : 11);
                status.changes.add(new Change(
                        parts[parts.length - 1],
                        parts[1].charAt(0),
                        parts[1].charAt(1),
                        kind == 'u',
                        parts[2].startsWith("S")));
            }
        }
        return status;
    }

    public boolean isClean() {
        return changes.isEmpty() && untracked.isEmpty();
    }

    public int staged() {
        return (int) changes.stream()
                .filter(change -> change.staged() != '.' && !change.conflicted())
                .count();
    }

    public int unstaged() {
        return (int) changes.stream().filter(change -> change.unstaged() != '.').count();
    }

    /** Every path that is changed or untracked, once. */
    public List<String> paths() {
        Set<String> paths = new LinkedHashSet<>();
        changes.forEach(change -> paths.add(change.path()));
        paths.addAll(untracked);
        return List.copyOf(paths);
    }
}
