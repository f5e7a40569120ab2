package dev.sprig.git.merge;

import dev.sprig.git.Commit;
import dev.sprig.git.Diff;
import dev.sprig.git.Git;
import dev.sprig.git.History;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether a base has a branch's changes under other commits. It has if, at some commit of the base, merging
 * the branch would have changed nothing. That goes by content alone, so later edits and diff settings do not matter.
 */
public final class SquashDetector {
    private static final int SEARCHED_COMMITS = 5000;
    private static final int TRIED_COMMITS = 100;

    private final Git git;
    private final List<String> base;
    private final Map<String, Map<String, Set<String>>> changesByFork = new HashMap<>();

    SquashDetector(Git git, List<String> base) {
        this.git = git;
        this.base = base;
    }

    /** For a commit that changes {@code paths} since {@code fork}. */
    Landing of(Commit tip, String fork, @Nullable String landedUpTo, Set<String> paths) {
        List<Commit> candidates = Commit.list(git, candidates(fork, paths), "--no-walk=unsorted");
        Merges merges = new Merges(git);
        List<Merges.Merged> merged = merges.all(candidates.stream()
                .map(candidate -> new Merges.Sides(merges.graft(candidate.id(), landedUpTo), tip.id()))
                .toList());
        for (int i = 0; i < candidates.size(); i++) {
            Commit candidate = candidates.get(i);
            if (merged.get(i).conflicts().isEmpty() && merged.get(i).tree().equals(candidate.tree())) {
                if (isUndone(git, candidate.id(), base.get(0), fork, tip.id())) {
                    return Landing.NONE;
                }
                return candidate.authorship().equals(tip.authorship())
                                && candidate.message().equals(tip.message())
                        ? Landing.REBASE
                        : Landing.SQUASH;
            }
        }
        return Landing.NONE;
    }

    /** Whether a base that got a branch's changes in the commit {@code landed} has reverted them, and still lacks them. */
    public static boolean isUndone(Git git, String landed, String base, String fork, String tip) {
        if (landed.equals(base) || !new History(git).reaches(base, landed)) {
            return false;
        }
        Set<String> changed = new HashSet<>(Diff.paths(new Diff(git).between(fork, tip)));
        List<String> reverts = git.run(
                        "rev-list", "--max-count=1", "--grep=This reverts commit " + landed, base, "^" + landed, "--")
                .lines();
        if (!reverts.isEmpty()) {
            // Unless a later commit has brought one of the files back to how the branch has it.
            return new HashSet<>(Diff.paths(new Diff(git).between(tip, base))).containsAll(changed);
        }
        return !changed.isEmpty() && Collections.disjoint(changed, Diff.paths(new Diff(git).between(fork, base)));
    }

    /** The commits that touch one of the paths once all have been touched; first those that touch nothing else. */
    private List<String> candidates(String fork, Set<String> paths) {
        Set<String> untouched = new HashSet<>(paths);
        List<String> likely = new ArrayList<>();
        List<String> possible = new ArrayList<>();
        changesByFork.computeIfAbsent(fork, this::changesSince).forEach((commit, changed) -> {
            untouched.removeAll(changed);
            if (untouched.isEmpty() && !Collections.disjoint(paths, changed)) {
                (paths.containsAll(changed) ? likely : possible).add(commit);
            }
        });
        likely.addAll(possible);
        return likely.subList(0, Math.min(likely.size(), TRIED_COMMITS));
    }

    private Map<String, Set<String>> changesSince(String fork) {
        String commits = git.feed(
                        String.join("\n", Commit.range(base, List.of(fork))) + "\n",
                        "rev-list",
                        "--reverse",
                        "--topo-order",
                        "--no-merges",
                        "--max-count=" + SEARCHED_COMMITS,
                        "--stdin")
                .text();
        Map<String, Set<String>> changes = new LinkedHashMap<>();
        Set<String> changed = new HashSet<>();
        Iterator<String> fields = git.feed(commits, "diff-tree", "--stdin", "-r", "-z", "--raw", "--no-renames")
                .fields()
                .iterator();
        while (fields.hasNext()) {
            String field = fields.next();
            if (field.startsWith(":")) {
                changed.add(fields.next());
            } else {
                changed = new HashSet<>();
                changes.put(field, changed);
            }
        }
        return changes;
    }
}
