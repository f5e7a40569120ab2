package dev.sprig.git;

import dev.sprig.host.Child;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code git commit} and its message, with the user's hooks, editor and signing. */
public record Committer(Git git) {
    /** Which changes a commit takes. */
    public enum Scope {
        STAGED,
        TRACKED,
        NAMED
    }

    /** {@code paths} is a file of NUL-terminated pathspecs, for {@code NAMED}. Without a message, git asks for one. */
    public Child commit(Scope scope, Path paths, @Nullable Path message) {
        List<String> args = new ArrayList<>(List.of("commit", "--quiet"));
        args.addAll(
                switch (scope) {
                    case STAGED -> List.<String>of();
                    case TRACKED -> List.of("--all");
                    case NAMED -> List.of("--only", "--pathspec-from-file=" + paths, "--pathspec-file-nul");
                });
        args.addAll(message == null ? List.of() : List.of("--file=" + message));
        return git.child(args);
    }

    /** A temporary commit, which no hook sees. */
    public void save(Scope scope, String message) {
        git.run(
                "-c",
                "core.hooksPath=/dev/null",
                "commit",
                "--quiet",
                "--allow-empty",
                scope == Scope.STAGED ? "--no-all" : "--all",
                "-m",
                message);
    }

    public void addTrailers(Path message, List<String> trailers) {
        List<String> args = new ArrayList<>(List.of(
                "interpret-trailers",
                "--in-place",
                "--no-divider",
                "--where=end",
                "--if-exists=addIfDifferent",
                "--if-missing=add"));
        trailers.forEach(trailer -> args.add("--trailer=" + trailer));
        args.addAll(List.of("--", message.toString()));
        git.run(args);
    }
}
