package dev.sprig.git.merge;

import dev.sprig.git.Commit;
import dev.sprig.git.Diff;
import dev.sprig.git.Git;
import dev.sprig.git.GitConfig;
import dev.sprig.git.History;
import dev.sprig.host.Reporter;
import java.util.ArrayList;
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
 * @param dropped the commits that get no copy, since the base has their changes
 * @param lookalike whether a commit was kept that git would drop, because the base has it but for whitespace
 */
public record InMemoryRebase(
        String tip, Map<String, String> rewritten, List<String> conflicts, List<Commit> dropped, boolean lookalike) {
    /** For a move that copies nothing. */
    public static InMemoryRebase to(String tip) {
        return new InMemoryRebase(tip, Map.of(), List.of(), List.of(), false);
    }
    /** Copies the commits of {@code head} that {@code onto} lacks, but for those up to {@code landedUpTo}. */
    public static InMemoryRebase of(Git git, GitConfig config, String head, String onto, @Nullable String landedUpTo) {
        History history = new History(git);
        if (landedUpTo == null && history.isAncestor(onto, head)) {
            return to(head);
        }
        Merges merges = new Merges(git);
        String upstream = merges.graft(onto, landedUpTo);
        List<String> range = List.of(upstream + "..." + head);
        Map<String, String> rewritten = new LinkedHashMap<>();
        String tip = onto;
        String tree = history.tree(onto);
        boolean flattened = false;
        boolean lookalike = false;
        List<Commit> dropped = new ArrayList<>();
        Set<String> alike = new HashSet<>();
        for (String line :
                git.run("rev-list", "--cherry-mark", range.get(0), "--").lines()) {
            if (line.startsWith("=")) {
                alike.add(line.substring(1));
            }
        }
        List<Commit> own = Commit.list(git, range, "--reverse", "--topo-order", "--right-only");
        Set<String> twins = new HashSet<>(alike);
        own.forEach(commit -> twins.remove(commit.id()));
        for (Commit commit : own) {
            if (commit.parents().size() > 1) {
                flattened = true;
                continue;
            }
            String parent = commit.parents().isEmpty() ? null : commit.parents().get(0);
            boolean empty = parent != null && commit.tree().equals(history.tree(parent));
            if (!empty && alike.contains(commit.id())) {
                if (isAmong(git, twins, parent, commit)) {
                    dropped.add(commit);
                    continue;
                }
                lookalike = true;
            }
            Merges.Merged picked = merges.pick(tree, parent, commit.id());
            if (!picked.conflicts().isEmpty()) {
                return new InMemoryRebase(head, Map.of(), picked.conflicts(), List.of(), lookalike);
            }
            // As in git, a commit that was empty stays, and one that has become empty goes.
            if (!picked.tree().equals(tree) || empty) {
                tree = picked.tree();
                tip = Commit.write(git, config, tree, List.of(tip), commit.message(), commit);
                rewritten.put(commit.id(), tip);
            } else {
                dropped.add(commit);
            }
        }
        if (flattened) {
            // What was changed in a merge commit itself is in none of the copies.
            Merges.Merged whole = merges.of(upstream, head);
            if (!whole.tree().equals(tree)) {
                return new InMemoryRebase(
                        head, Map.of(), Diff.paths(new Diff(git).between(tree, whole.tree())), List.of(), lookalike);
            }
        }
        return new InMemoryRebase(tip, rewritten, List.of(), dropped, lookalike);
    }

    /** Whether one of these commits has the very change. Git's own comparison overlooks whitespace, such as indentation. */
    private static boolean isAmong(Git git, Set<String> twins, @Nullable String parent, Commit commit) {
        String path = new Diff(git).of(List.of(commit.id())).get(0).path();
        List<String> revisions = new ArrayList<>(twins);
        revisions.addAll(path.contains("\n") ? List.of() : List.of("--", ":(literal)" + path));
        for (Commit twin : Commit.list(git, revisions, "--no-walk")) {
            Merges.Merged picked = new Merges(git).pick(twin.id(), parent, commit.id());
            if (picked.conflicts().isEmpty() && picked.tree().equals(twin.tree())) {
                return true;
            }
        }
        return false;
    }

    /** Names the commits that were left out. */
    public void tell(Reporter reporter, String base) {
        for (Commit commit : dropped) {
            reporter.note("Left out " + History.abbreviate(commit.id()) + " (" + commit.subject() + "): " + base
                    + " has its changes.");
        }
    }
}
