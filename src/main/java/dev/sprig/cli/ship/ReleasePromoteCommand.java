package dev.sprig.cli.ship;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.cli.command.Argument;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.cli.view.ItemReport;
import dev.sprig.host.text.Json;
import dev.sprig.host.text.Wording;
import dev.sprig.ship.release.Promotion;
import dev.sprig.task.ItemResult;
import java.util.List;

public final class ReleasePromoteCommand extends Command {
    private final Argument branch =
            syntax.optional("BRANCH", "Whose commits go up. Default: the one you are on, else the lowest of `chain`.");
    private final Argument push = syntax.flag("--push", "Fetch first, and push the branch that moved.");

    @Override
    public Result run(Invocation call) {
        Promotion promotion =
                new Promotion(call.inRepository().opened(), push.isSet(), !call.isDryRun()).promote(branch.value());
        return call.perform(promotion.plan(), () -> report(call, promotion, push.isSet(), List.of()));
    }

    static Result report(Invocation call, Promotion promotion, boolean pushed, List<ItemResult> attempts) {
        ObjectNode json = Json.object().put("pushed", pushed);
        ArrayNode rows = json.putArray("branches");
        StringBuilder text = new StringBuilder();
        for (Promotion.Move move : promotion.moves()) {
            rows.addObject()
                    .put("branch", move.branch())
                    .put("source", move.source())
                    .put("commit", move.to())
                    .put("commits", move.commits());
            text.append(move.branch()
                    + (move.commits() == 0
                            ? " has all of "
                            : " has got " + Wording.count(move.commits(), "commit") + " from ")
                    + move.source()
                    + (pushed ? ", and is pushed\n" : "\n"));
        }
        return ItemReport.of(call, json, text.toString(), attempts);
    }
}
