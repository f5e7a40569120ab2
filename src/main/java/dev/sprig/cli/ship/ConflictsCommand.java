package dev.sprig.cli.ship;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.host.text.Json;
import dev.sprig.ship.ConflictForecast;

public final class ConflictsCommand extends Command {
    @Override
    public Result run(Invocation call) {
        ObjectNode json = Json.object();
        ArrayNode rows = json.putArray("conflicts");
        StringBuilder text = new StringBuilder();
        for (ConflictForecast.Collision collision : ConflictForecast.in(call.opened())) {
            rows.addObject()
                    .put("task", collision.task())
                    .put("with", collision.other())
                    .put("base", collision.base())
                    .put("repo", collision.repo())
                    .set("files", Json.array(collision.files()));
            text.append(collision.task() + " and " + (collision.base() ? "its base " : "") + collision.other()
                    + (collision.repo().equals(call.opened().repo()) ? "" : ", in " + collision.repo()) + "\n");
            collision.files().forEach(file -> text.append("  " + file + "\n"));
        }
        return Result.of(json, rows.isEmpty() ? "No task conflicts with another, or with its base." : text.toString());
    }
}
