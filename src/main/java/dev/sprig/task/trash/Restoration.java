package dev.sprig.task.trash;

import dev.sprig.host.Plan;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.text.ShellWords;
import dev.sprig.task.OpenProject;
import dev.sprig.task.Task;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A task's way back from the trash, or that of members which it has lost. It overwrites nothing and moves no branch, and
 * after an interruption it goes on where it was.
 */
public final class Restoration {
    private final OpenProject opened;
    private final PartRestoration whole;
    private final Map<String, PartRestoration> members = new LinkedHashMap<>();

    private Restoration(OpenProject opened, TrashEntry entry) {
        this.opened = opened;
        whole = new PartRestoration(opened, entry);
        entry.members().forEach((repo, id) -> add(whole.entry(), repo, id));
    }

    public static Restoration of(OpenProject opened, TrashEntry entry) {
        return new Restoration(opened, entry);
    }

    private void add(TrashEntry entry, String repo, String id) {
        OpenProject repository = opened.workspace().open(repo);
        Path place = entry.path().resolve(repo);
        Optional<TrashEntry> own = new Trash(repository.project())
                .entries().stream().filter(found -> found.id().equals(id)).findFirst();
        if (own.isPresent() && !entry.whole() && own.get().isStored() && FileTree.exists(place)) {
            throw SprigException.refused(
                    "name-taken",
                    entry.name() + " has another worktree of " + repo + " now",
                    "Drop that with `sprig remove " + ShellWords.join(List.of(entry.name(), "--repo", repo))
                            + "`, then run `sprig restore " + ShellWords.quote(entry.id()) + "`.");
        } else if (own.isPresent()) {
            members.put(repo, new PartRestoration(repository, own.get().at(place)));
        } else if (!FileTree.exists(place)) {
            opened.host().reporter().warn("the trash of " + repo + " no longer has its part of " + entry.name());
        }
    }

    public Plan plan() {
        Plan plan = whole.moves();
        members.forEach((repo, member) -> plan.include(repo, member.moves()).include(repo, member.closing()));
        return plan.include("", whole.closing());
    }

    /** The task, once the plan has run. */
    public Task task() {
        return whole.task();
    }
}
