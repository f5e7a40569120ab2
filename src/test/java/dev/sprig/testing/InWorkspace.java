package dev.sprig.testing;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;

/** A test at the top of a workspace of three repositories, which is what {@code repo} then is. */
public abstract class InWorkspace extends Scratch {
    protected static final List<String> REPOS = List.of("api", "lib", "web");

    @BeforeEach
    public void createWorkspace() {
        sh(root, """
                mkdir ws && for name in api lib web; do
                    git clone -q --bare shop $name.git && git clone -q $name.git ws/$name
                done""");
        repo = root.resolve("ws");
        workspace("");
    }

    /** Writes and approves a sprig.toml with the three repositories after this text. */
    protected void workspace(String toml) {
        write(
                repo.resolve("sprig.toml"),
                toml + "\n"
                        + String.join(
                                "",
                                REPOS.stream()
                                        .filter(name -> !toml.contains("repos." + name))
                                        .map(name -> "[repos." + name + "]\n")
                                        .toList()));
        sprig("trust", "--yes").ok();
    }

    protected String inEach(Path folder, String script) {
        return sh(folder, "for name in api lib web; do (cd $name && " + script + ") || exit; done");
    }

    /** What a failure must leave as it was. */
    protected String allState() {
        return inEach(repo, "git for-each-ref; git worktree list --porcelain; git status --porcelain; cat .git/config")
                + sh("""
                ls .. ../ws.tasks .sprig/worktrees ~/.local/state/sprig/leases 2>/dev/null |
                            grep -v -e : -e lock -e '^$'
                true""");
    }
}
