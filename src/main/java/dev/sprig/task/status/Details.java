package dev.sprig.task.status;

import static java.util.Objects.requireNonNull;

import dev.sprig.forge.PullRequest;
import dev.sprig.forge.PullRequests;
import dev.sprig.host.Background;
import dev.sprig.host.DiskUse;
import dev.sprig.host.Host;
import dev.sprig.task.Member;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What {@code list --long} adds to a task, which takes longer to find out.
 *
 * @param bytes on disk; 0 if that is not known
 * @param pulls by repository
 */
public record Details(long bytes, Map<String, PullRequest> pulls) {
    public static List<Details> of(Host host, List<Summary> summaries) {
        Background<Map<Path, Long>> sizes = Background.start(() -> DiskUse.of(
                host, summaries.stream().map(summary -> summary.task().path()).toList()));
        Map<Path, PullRequest> pulls = pulls(summaries);
        List<Details> details = new ArrayList<>();
        for (Summary summary : summaries) {
            Map<String, PullRequest> own = new LinkedHashMap<>();
            summary.parts()
                    .forEach(part -> Optional.ofNullable(
                                    pulls.get(part.member().task().path()))
                            .ifPresent(pull -> own.put(part.member().repo(), pull)));
            details.add(new Details(sizes.await().getOrDefault(summary.task().path(), 0L), own));
        }
        return details;
    }

    /** By worktree, in one lookup for each repository. */
    public static Map<Path, PullRequest> pulls(List<Summary> summaries) {
        Map<Path, PullRequest> pulls = new HashMap<>();
        Member.byRepository(summaries.stream()
                        .flatMap(summary -> summary.parts().stream())
                        .map(Summary.Part::member)
                        .filter(member -> !member.task().main() && member.task().branch() != null)
                        .toList())
                .forEach((tasks, members) -> {
                    Map<String, PullRequest> found = new PullRequests(tasks.project())
                            .of(members.stream()
                                    .map(member -> requireNonNull(member.task().branch()))
                                    .toList());
                    members.forEach(member -> Optional.ofNullable(
                                    found.get(member.task().branch()))
                            .ifPresent(pull -> pulls.put(member.task().path(), pull)));
                });
        return pulls;
    }
}
