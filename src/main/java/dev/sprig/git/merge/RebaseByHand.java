package dev.sprig.git.merge;

import dev.sprig.git.Commit;
import dev.sprig.git.Diff;
import dev.sprig.git.Git;
import dev.sprig.git.Index;
import dev.sprig.host.file.FileTree;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What git's own rebase of {@code head} would destroy without a word, to be asked before it is started or advised. */
public record RebaseByHand(Git git, String head, String onto) {
    /** A merge commit that has changes of its own, which a rebase leaves out. {@code landedUpTo} and its history do not count. */
    public Optional<Commit> mergeWithWork(@Nullable String landedUpTo) {
        return Commit.between(git, landedUpTo == null ? List.of(onto) : List.of(onto, landedUpTo), head).stream()
                .filter(commit -> commit.parents().size() > 2
                        || (commit.parents().size() == 2
                                && !new Merges(git)
                                        .of(
                                                commit.parents().get(0),
                                                commit.parents().get(1))
                                        .tree()
                                        .equals(commit.tree())))
                .findFirst();
    }

    /** The paths that it writes on its way. A merge passes through no earlier commit. */
    public Set<String> touched(boolean merge) {
        Diff diff = new Diff(git);
        Set<String> paths = new TreeSet<>(Diff.paths(diff.between(head, onto)));
        if (!merge) {
            paths.addAll(Diff.paths(diff.of(Commit.between(git, List.of(onto), head).stream()
                    .map(Commit::id)
                    .toList())));
        }
        return paths;
    }

    /** The untracked files at those paths, below them, or in the place of their folders. Git replaces ignored ones. */
    public Set<String> inTheWay(Set<String> touched) {
        Path top = git.dir();
        Set<String> paths = new TreeSet<>();
        for (String path : touched) {
            Path file = top.resolve(path);
            if (FileTree.isReachable(top, file) && FileTree.isFolder(file) && !FileTree.exists(file.resolve(".git"))) {
                FileTree.files(file)
                        .forEach(inner -> paths.add(top.relativize(inner).toString()));
            }
            for (int end = path.length(); end > 0; end = path.lastIndexOf('/', end - 1)) {
                paths.add(path.substring(0, end));
            }
        }
        paths.removeIf(path -> !FileTree.isLeaf(top, path));
        paths.removeAll(new Index(git).tracked(paths));
        return paths;
    }
}
