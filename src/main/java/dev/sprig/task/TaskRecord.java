package dev.sprig.task;

import dev.sprig.provision.Lease;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What sprig knows about a worktree beyond what git does. Every field has a value for "not recorded".
 *
 * @param name empty to go by the branch
 * @param base empty for the project's base
 * @param start the commit at which the task had no commit of its own, or empty
 * @param created in seconds since the epoch
 * @param own whether sprig made the worktree, and not another tool
 * @param ready whether its setup has run to the end
 * @param placed fingerprints of the files that sprig put there
 * @param link the issue or pull request that it was made for, or empty
 * @param unconfirmed whether it holds a stranger's code that the user has not agreed to run
 * @param repos the repositories that a workspace's task was last seen to have
 * @param standing whether {@code repos sync} made it from the configuration
 */
public record TaskRecord(
        String name,
        String base,
        String start,
        long created,
        boolean own,
        boolean ready,
        int slot,
        Map<String, Integer> ports,
        Map<String, String> placed,
        @Nullable Absorbed absorbed,
        String link,
        boolean unconfirmed,
        List<String> repos,
        boolean standing) {
    /** The changes up to one of the task's commits have reached its base {@code as} another commit. They are its {@code own}, or its parent's. */
    public record Absorbed(String commit, String as, boolean own) {}

    public static final TaskRecord NONE =
            new TaskRecord("", "", "", 0, false, false, 0, Map.of(), Map.of(), null, "", false, List.of(), false);

    public Lease lease() {
        return new Lease(slot, ports);
    }

    public TaskRecord held() {
        return new TaskRecord(
                name, base, start, created, own, ready, slot, ports, placed, absorbed, link, true, repos, standing);
    }
}
