package dev.sprig.cli.ship;

import dev.sprig.cli.command.Arg;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.git.Git;
import dev.sprig.git.History;
import dev.sprig.project.Project;
import dev.sprig.ship.release.ReleaseNotes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

public final class ReleaseNotesCommand extends Command {
    private final Arg<String> from = syntax.option("--from", "REF", "Default: the last tag.");
    private final Arg<String> to = syntax.option("--to", "REF", "Default: HEAD.");

    @Override
    public Result run(Invocation call) {
        Project project = call.locator().repository().project();
        Git git = project.git(project.checkout());
        History history = new History(git);
        String end = history.require(to.orElse("HEAD"));
        Optional<String> start = from.optional().or(() -> ReleaseNotes.lastTag(git, end));
        ReleaseNotes notes = new ReleaseNotes(git, start.map(history::require).orElse(null), end);
        if (!call.isJson() && notes.sections().isEmpty()) {
            call.note("There is no commit since " + start.orElse("the start") + ".");
        }
        record Row(String id, String section, String type, String scope, String subject, boolean breaking) {}
        record Notes(@Nullable String from, String to, String markdown, List<Row> commits) {}
        List<Row> rows = new ArrayList<>();
        notes.sections()
                .forEach((title, entries) -> entries.forEach(
                        it -> rows.add(new Row(it.id(), title, it.type(), it.scope(), it.subject(), it.breaking()))));
        return Result.of(new Notes(start.orElse(null), end, notes.markdown(), rows), notes.markdown());
    }
}
