package dev.sprig.git.checkout;

import dev.sprig.git.Git;
import dev.sprig.host.ProcessResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What a repository has ever held, in all refs and reflogs. */
public record FileHistory(Git git) {
    /** Empty where git cannot say. */
    public Optional<Boolean> isTracked(String pathspec) {
        ProcessResult listed = git.attempt("ls-files", "-z", "--", pathspec);
        return listed.ok() ? Optional.of(listed.stdout().length > 0) : Optional.empty();
    }

    /** Every content that the file has had. */
    public List<byte[]> versions(String pathspec) {
        return log("--raw", "--no-abbrev", "--format=", "--", pathspec).stream()
                .distinct()
                .filter(line -> line.startsWith(":"))
                .map(line ->
                        git.attempt("cat-file", "blob", line.split(" ", 5)[3]).stdout())
                .toList();
    }

    /** As HEAD has it, or with {@code filtered} as a checkout would write that. Empty if it is not there. */
    public String committed(String path, boolean filtered) {
        return git.attempt("cat-file", filtered ? "--filters" : "blob", "HEAD:" + path)
                .text();
    }

    /** Whether git has this content, though no commit that can be reached has. */
    public boolean isDangling(byte[] content) {
        List<String> hash = List.of("hash-object", "--stdin");
        String blob = git.check(git.child(hash).input(content).capture(), hash).line();
        return git.attempt("cat-file", "-e", blob).ok()
                && log("-1", "-s", "--format=%H", "--find-object=" + blob).isEmpty();
    }

    private List<String> log(String... query) {
        List<String> args = new ArrayList<>(List.of("-c", "log.follow=false", "log", "--all", "--reflog", "--root"));
        args.addAll(List.of(
                "--full-history", "--diff-merges=separate", "--no-renames", "--no-show-signature", "--no-color"));
        args.addAll(List.of(query));
        ProcessResult log = git.child(args).capture();
        // A partial clone may lack old trees. Any other failure leaves the question open.
        boolean partial = log.status() == 128
                && git.ask("config", "--get-regexp", "^(remote\\..*\\.promisor|extensions\\.partialclone)$");
        return (partial ? log : git.check(log, args)).lines();
    }
}
