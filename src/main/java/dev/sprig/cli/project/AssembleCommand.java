package dev.sprig.cli.project;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.cli.command.Argument;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.cli.task.CreationOptions;
import dev.sprig.cli.term.Table;
import dev.sprig.git.History;
import dev.sprig.host.text.Json;
import dev.sprig.provision.layer.LayerOutput;
import dev.sprig.provision.layer.LayerPins;
import dev.sprig.provision.layer.LayerSource;
import dev.sprig.task.Task;
import dev.sprig.task.setup.LayerAssembly;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

public final class AssembleCommand extends Command {
    private final Argument out = syntax.option("--out", "DIR", "Default: workspace/ in this checkout.");
    private final Argument update =
            syntax.flag("--update", "Move the pins of remote layers to where their refs are now.");
    private final Argument status = syntax.flag("--status", "Only show what is newer upstream.");
    private final Argument force = syntax.flag("-f --force", "Also replace files that were edited in the output.");
    private final Argument noHooks = CreationOptions.noHooks(syntax);

    @Override
    public Result run(Invocation call) {
        Stream.of(out, update, force).forEach(other -> Argument.atMostOne(status, other));
        Task task = call.project().here() == null
                ? call.opened().tasks().all().get(0)
                : call.opened().tasks().current();
        if (status.isSet()) {
            return status(call, task);
        }
        Path dir = out.optional()
                .map(written -> call.host().env().resolve(call.host().cwd(), written))
                .orElse(null);
        LayerAssembly assembly = new LayerAssembly(
                call.lifecycle(noHooks), task, new LayerAssembly.Options(dir, update.isSet(), force.isSet(), true));
        LayerOutput output = assembly.output();
        return call.perform(
                assembly.plan(),
                () -> Result.of(
                        Json.object()
                                .put("out", assembly.out().toString())
                                .put("written", output.written())
                                .put("deleted", output.deleted())
                                .put("unchanged", output.unchanged())
                                .put("pinsChanged", assembly.movesPins()),
                        "Assembled " + assembly.out() + ": " + output.written() + " written, " + output.deleted()
                                + " deleted, " + output.unchanged() + " unchanged."
                                + (assembly.movesPins() ? "\nWrote " + LayerPins.FILE + "; commit it." : "")));
    }

    private static Result status(Invocation call, Task task) {
        List<LayerSource> layers = LayerAssembly.layers(call.opened());
        LayerPins pins = new LayerPins(call.project(), task.path());
        ObjectNode json = Json.object();
        ArrayNode rows = json.putArray("layers");
        Table table = new Table("LAYER", "REF", "STATE", "PINNED", "UPSTREAM")
                .style(call.colours()::yellow, "newer")
                .style(call.colours()::red, "tag-moved");
        for (LayerSource layer : layers) {
            ObjectNode row = rows.addObject().put("layer", layer.name()).put("state", "local");
            if (!layer.url().isEmpty()) {
                LayerPins.Standing standing = pins.standing(layer);
                row.put("state", standing.state())
                        .put("ref", layer.ref())
                        .put("pinned", standing.pinned())
                        .put("upstream", standing.upstream());
            }
            table.row(
                    layer.name(),
                    row.path("ref").asText(),
                    row.path("state").asText(),
                    History.abbreviate(row.path("pinned").asText("")),
                    History.abbreviate(row.path("upstream").asText()));
        }
        return Result.of(json, call.render(table));
    }
}
