package dev.sprig.cli.ship;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.cli.command.Argument;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.git.Git;
import dev.sprig.git.History;
import dev.sprig.host.text.Json;
import dev.sprig.ship.release.ReleaseNotes;
import java.util.Optional;

public final class ReleaseNotesCommand extends Command {
    private final Argument from = syntax.option("--from", "REF", "Default: the last tag.");
    private final Argument to = syntax.option("--to", "REF", "Default: HEAD.");

    @Override
    public Result run(Invocation call) {
        Git git = call.inRepository().project().git(call.project().checkout());
        History history = new History(git);
        String end = history.require(to.optional().orElse("HEAD"));
        Optional<String> start = from.optional().or(() -> ReleaseNotes.lastTag(git, end));
        ReleaseNotes notes = new ReleaseNotes(git, start.map(history::require).orElse(null), end);
        if (!call.isJson()) {
            if (notes.sections().isEmpty()) {
                call.note("There is no commit since " + start.orElse("the start") + ".");
            }
            return new Result(null, notes.markdown(), 0);
        }
        ObjectNode json =
                Json.object().put("from", start.orElse(null)).put("to", end).put("markdown", notes.markdown());
        ArrayNode rows = json.putArray("commits");
        notes.sections()
                .forEach((title, entries) -> entries.forEach(entry -> rows.addObject()
                        .put("id", entry.id())
                        .put("section", title)
                        .put("type", entry.type())
                        .put("scope", entry.scope())
                        .put("subject", entry.subject())
                        .put("breaking", entry.breaking())));
        return Result.of(json, "");
    }
}
