package dev.sprig.git;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A rebase that was worked out without a worktree, so that a conflict leaves nothing to clean up.
 *
 * @param tip the new last commit, unless there are conflicts
 * @param rewritten each old commit's new id
 */
public record Replay(String tip, Map<String, String> rewritten, List<String> conflicts) {
    /** Copies the commits of {@code head} that {@code onto} lacks, but for those up to {@code absorbed}. */
    public static Replay of(Git git, GitConfig config, String head, String onto, @Nullable String absorbed) {
        History history = new History(git);
        if (absorbed == null && history.isAncestor(onto, head)) {
            return new Replay(head, Map.of(), List.of());
        }
        Merges merges = new Merges(git);
        String upstream = merges.graft(onto, absorbed);
        List<String> range = List.of(upstream + "..." + head);
        Map<String, String> rewritten = new LinkedHashMap<>();
        String tip = onto;
        String tree = history.tree(onto);
        boolean flattened = false;
        Set<String> fresh = new HashSet<>(git.run("rev-list", "--right-only", "--cherry-pick", range.get(0), "--")
                .lines());
        for (Commit commit : Commit.list(git, range, "--reverse", "--topo-order", "--right-only")) {
            if (commit.parents().size() > 1) {
                flattened = true;
                continue;
            }
            String parent = commit.parents().isEmpty() ? null : commit.parents().get(0);
            boolean empty = parent != null && commit.tree().equals(history.tree(parent));
            if (!empty && !fresh.contains(commit.id())) {
                continue;
            }
            Merges.Merged picked = merges.pick(tree, parent, commit.id());
            if (!picked.conflicts().isEmpty()) {
                return new Replay(head, Map.of(), picked.conflicts());
            }
            // As in git, a commit that was empty stays, and one that has become empty goes.
            if (!picked.tree().equals(tree) || empty) {
                tree = picked.tree();
                tip = Commit.write(git, config, tree, List.of(tip), commit.message(), commit);
                rewritten.put(commit.id(), tip);
            }
        }
        if (flattened) {
            // What was changed in a merge commit itself is in none of the copies.
            Merges.Merged whole = merges.of(upstream, head);
            if (!whole.tree().equals(tree)) {
                return new Replay(head, Map.of(), Diff.paths(new Diff(git).between(tree, whole.tree())));
            }
        }
        return new Replay(tip, rewritten, List.of());
    }
}
