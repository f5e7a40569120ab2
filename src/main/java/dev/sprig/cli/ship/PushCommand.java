package dev.sprig.cli.ship;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.cli.command.Argument;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.cli.view.ItemReport;
import dev.sprig.cli.view.TaskJson;
import dev.sprig.host.text.Json;
import dev.sprig.ship.TaskPush;

public final class PushCommand extends Command {
    private final Argument name = syntax.task();
    private final Argument pr = syntax.flag("--pr", "Open a pull request, unless one is open.");
    private final Argument draft = syntax.flag("--draft", "Open it as a draft.");
    private final Argument title = syntax.option("--title", "T", "Its title. Default: from the commits.");
    private final Argument bodyFile = syntax.option("--body-file", "F", "Its text; - is standard input.");

    @Override
    public Result run(Invocation call) {
        boolean opens = pr.isSet() || draft.isSet() || title.isSet() || bodyFile.isSet();
        TaskPush pushing = new TaskPush(
                call.opened(),
                call.lookup().exact(name.value()),
                opens
                        ? new TaskPush.Request(
                                draft.isSet(),
                                title.value(),
                                bodyFile.optional().map(call::read).orElse(null))
                        : null);
        return call.perform(pushing.plan(), () -> {
            ObjectNode json = Json.object();
            ArrayNode rows = json.putArray("pushed");
            pushing.pushed()
                    .forEach(pushed -> rows.addObject()
                            .put("repo", pushed.repo())
                            .put("remote", pushed.remote())
                            .put("branch", pushed.branch())
                            .put("sent", pushed.sent())
                            .set("pr", TaskJson.of(pushed.pull())));
            return ItemReport.of(
                    call, json, pushing.attempts().isEmpty() ? "There is nothing to push.\n" : "", pushing.attempts());
        });
    }
}
