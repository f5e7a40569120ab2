package dev.sprig.git;

import static java.util.Objects.requireNonNull;

import dev.sprig.host.Background;
import dev.sprig.host.FileTree;
import dev.sprig.host.Outcome;
import dev.sprig.host.TextFile;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Lists and registers the worktrees of a repository. */
public record Worktrees(Git git, Path commonDir) {
    /** All but a bare repository's own entry. Git does not always know where the primary one is, so it is told. */
    public List<Worktree> list(@Nullable Path primaryPath) {
        Map<Path, Path> gitDirs = new HashMap<>();
        List<String> fields = listing().fields();
        for (Path gitDir : FileTree.list(commonDir.resolve("worktrees"))) {
            String dotGit = TextFile.line(gitDir.resolve("gitdir"));
            if (dotGit != null) {
                gitDirs.put(FileTree.parent(gitDir.resolve(dotGit).normalize()), gitDir);
            }
        }
        List<Worktree> worktrees = new ArrayList<>();
        Map<String, String> entry = new HashMap<>();
        boolean first = true;
        for (String field : fields) {
            if (!field.isEmpty()) {
                int space = field.indexOf(' ');
                entry.put(space < 0 ? field : field.substring(0, space), space < 0 ? "" : field.substring(space + 1));
                continue;
            }
            Path path = first
                    ? primaryPath
                    : Path.of(requireNonNull(entry.get("worktree"))).normalize();
            Path gitDir = first ? commonDir : gitDirs.get(path);
            if (path != null && gitDir != null) {
                String head = entry.get("HEAD");
                String branch = entry.get("branch");
                worktrees.add(new Worktree(
                        FileTree.real(FileTree.parent(path)).resolve(FileTree.name(path)),
                        gitDir,
                        head == null || History.isNull(head) ? null : head,
                        branch == null ? null : branch.substring(Branches.LOCAL.length()),
                        entry.get("locked"),
                        first));
            }
            entry.clear();
            first = false;
        }
        return worktrees;
    }

    /** Git dies when it meets a registration that another process has half written, so that is tried again. */
    private Outcome listing() {
        List<String> args = List.of("worktree", "list", "--porcelain", "-z");
        Outcome outcome = git.child(args).capture();
        for (int attempt = 1; attempt <= 4 && outcome.status() == 128; attempt++) {
            Background.pause(Duration.ofMillis(20L * attempt));
            outcome = git.child(args).capture();
        }
        return git.check(outcome, args);
    }

    /** Registers a worktree without filling it, which is quick enough to do under a lock. Returns its git directory. */
    public Path register(Path path, @Nullable String branch, @Nullable String commit) {
        if (branch != null && commit != null) {
            git.run("worktree", "add", "--quiet", "--no-checkout", "--", path.toString(), branch);
        } else {
            // Before version 2.42 git cannot add a worktree with no commit, so it starts on a throw-away one.
            History history = new History(git);
            String start = commit != null ? commit : history.writeInternal(history.emptyTree(), List.of(), "empty");
            git.run("worktree", "add", "--quiet", "--no-checkout", "--detach", "--", path.toString(), start);
            if (branch != null) {
                git.at(path).run("symbolic-ref", "HEAD", Branches.LOCAL + branch);
            }
        }
        return requireNonNull(Worktree.gitDirOf(path));
    }

    /** Fills a worktree that was just registered. */
    public void checkOut(Path path, GitConfig config) {
        List<String> args = new ArrayList<>();
        if (config.get("checkout.workers") == null) {
            args.addAll(List.of(
                    "-c", "checkout.workers=" + Math.min(Runtime.getRuntime().availableProcessors(), 8)));
        }
        args.addAll(List.of("read-tree", "--reset", "-u", "--no-recurse-submodules", "HEAD"));
        git.at(path).run(args);
    }
}
