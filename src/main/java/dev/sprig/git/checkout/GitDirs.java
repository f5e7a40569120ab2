package dev.sprig.git.checkout;

import dev.sprig.git.Git;
import dev.sprig.host.ProcessResult;

/** Which repository a folder is in, as git sees it. */
public record GitDirs(Git git) {
    /** The common directory, the git directory and, inside a worktree, its top; else git's reason. */
    public ProcessResult locate() {
        return git.attempt("rev-parse", "--path-format=absolute", "--git-common-dir", "--git-dir", "--show-toplevel");
    }

    /** Empty outside a repository. */
    public String commonDir() {
        return locate().lines().stream().findFirst().orElse("");
    }

    /** Git cannot read its configuration, or does not trust the owner of the repository that is there. */
    public boolean isRefused() {
        return !git.attempt("config", "--list").ok()
                || git.attempt("-c", "safe.directory=*", "rev-parse").ok();
    }

    /** An empty repository on {@code main}, with no hooks, whose object ids are as long as the given one. */
    public void init(int idLength) {
        String format = idLength == 64 ? "sha256" : "sha1";
        git.run("init", "--quiet", "--template=", "--initial-branch=main", "--object-format=" + format);
    }
}
