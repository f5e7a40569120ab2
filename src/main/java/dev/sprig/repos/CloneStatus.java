package dev.sprig.repos;

import dev.sprig.git.Git;
import dev.sprig.git.Status;
import dev.sprig.host.Async;
import dev.sprig.host.Host;
import dev.sprig.host.error.SprigException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where a clone's main checkout stands, from one git process.
 *
 * @param problem why nothing more is known, or empty
 */
public record CloneStatus(
        Clone repo,
        @Nullable String branch,
        @Nullable String upstream,
        int ahead,
        int behind,
        int changes,
        String problem) {
    public static List<CloneStatus> of(Host host, List<Clone> clones) {
        return Async.map(clones, Async.width(), clone -> {
            try {
                Optional<Path> checkout = clone.exists() ? clone.checkout() : Optional.empty();
                return checkout.map(dir -> read(clone, new Git(host, dir)))
                        .orElseGet(() -> new CloneStatus(
                                clone, null, null, 0, 0, 0, clone.exists() ? "no checkout" : "missing"));
            } catch (SprigException e) {
                host.cancellation().check();
                return new CloneStatus(clone, null, null, 0, 0, 0, e.getMessage());
            }
        });
    }

    private static CloneStatus read(Clone clone, Git git) {
        Status status = Status.withBranch(git);
        Map<String, String> headers = status.headers();
        int changes = status.changes().size() + status.untracked().size();
        String[] distance = headers.getOrDefault("branch.ab", "+0 -0").split(" ");
        String branch = headers.get("branch.head");
        return new CloneStatus(
                clone,
                "(detached)".equals(branch) ? null : branch,
                headers.get("branch.upstream"),
                Integer.parseInt(distance[0]),
                -Integer.parseInt(distance[1]),
                changes,
                "");
    }
}
