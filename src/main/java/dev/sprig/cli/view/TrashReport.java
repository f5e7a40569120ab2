package dev.sprig.cli.view;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.sprig.cli.command.Invocation;
import dev.sprig.host.text.ShellWords;
import dev.sprig.task.trash.Removal;
import dev.sprig.task.trash.TrashEntry;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Words what lies in the trash, and how it got there. */
public final class TrashReport {
    private TrashReport() {}

    public record Entry(
            String name,
            String id,
            @Nullable String branch,
            Path path,
            Instant removed,
            Instant expires,
            List<String> dropped) {
        public static Entry of(TrashEntry it) {
            return new Entry(it.name(), it.id(), it.branch(), it.path(), it.removed(), it.expires(), it.dropped());
        }
    }

    record Removed(@JsonUnwrapped Entry entry, boolean branchDeleted) {}

    record Removals(List<Removed> removed) {}

    public static Object json(List<Removal> removals) {
        return new Removals(removals.stream()
                .map(removal -> new Removed(Entry.of(removal.entry()), removal.deletesBranch()))
                .toList());
    }

    public static String text(Invocation call, Removal removal) {
        TrashEntry entry = removal.entry();
        String branch = entry.branch() == null
                        || (entry.tip() == null && entry.members().isEmpty())
                ? ""
                : removal.deletesBranch() ? " and its branch" : "; its branch " + entry.branch() + " stays";
        String dropped = entry.dropped().isEmpty()
                ? ""
                : "\nDropped, as they can be rebuilt: " + String.join(", ", entry.dropped());
        return "Removed "
                + (entry.whole() ? "" : String.join(", ", entry.members().keySet()) + " of ") + entry.name() + branch
                + call.terminal().messages().addressed(". To get it back: sprig restore ")
                + ShellWords.quote(entry.whole() ? entry.name() : entry.id())
                + dropped;
    }
}
