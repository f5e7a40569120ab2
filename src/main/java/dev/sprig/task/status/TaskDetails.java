package dev.sprig.task.status;

import static java.util.Objects.requireNonNull;

import dev.sprig.forge.PullRequest;
import dev.sprig.forge.PullRequests;
import dev.sprig.host.Async;
import dev.sprig.host.DiskUse;
import dev.sprig.host.Host;
import dev.sprig.task.TaskMember;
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
public record TaskDetails(long bytes, Map<String, PullRequest> pulls) {
    public static List<TaskDetails> of(Host host, List<TaskStatus> summaries) {
        Async<Map<Path, Long>> sizes = Async.start(() -> DiskUse.of(
                host, summaries.stream().map(summary -> summary.task().path()).toList()));
        Map<Path, PullRequest> pulls = pulls(summaries);
        List<TaskDetails> details = new ArrayList<>();
        for (TaskStatus summary : summaries) {
            Map<String, PullRequest> own = new LinkedHashMap<>();
            summary.parts()
                    .forEach(part -> Optional.ofNullable(
                                    pulls.get(part.member().task().path()))
                            .ifPresent(pull -> own.put(part.member().repo(), pull)));
            details.add(
                    new TaskDetails(sizes.await().getOrDefault(summary.task().path(), 0L), own));
        }
        return details;
    }

    /** By worktree, in one lookup for each repository. */
    public static Map<Path, PullRequest> pulls(List<TaskStatus> summaries) {
        Map<Path, PullRequest> pulls = new HashMap<>();
        TaskMember.byRepository(summaries.stream()
                        .flatMap(summary -> summary.parts().stream())
                        .map(TaskStatus.Part::member)
                        .filter(member -> !member.task().main() && member.task().branch() != null)
                        .toList())
                .forEach((opened, members) -> {
                    Map<String, PullRequest> found = new PullRequests(opened.project())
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
