package dev.sprig.cli.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.host.error.SprigException;
import dev.sprig.task.ItemResult;
import java.util.ArrayList;
import java.util.List;

/** Words the outcome of a command that goes on after a failure. */
public final class ItemReport {
    private ItemReport() {}

    public static Result of(Invocation call, ObjectNode json, String before, List<ItemResult> attempts) {
        return of(call, json, before, attempts, "");
    }

    /** The status is 3 only if every failure is a refusal. */
    public static Result of(Invocation call, ObjectNode json, String before, List<ItemResult> attempts, String after) {
        ArrayNode rows = json.putArray("results");
        StringBuilder text = new StringBuilder(before);
        List<SprigException> failures = new ArrayList<>();
        for (ItemResult attempt : attempts) {
            ObjectNode row = rows.addObject()
                    .put("name", attempt.name())
                    .put("result", attempt.result())
                    .put("detail", attempt.detail());
            SprigException failure = attempt.failure();
            if (failure == null) {
                text.append(attempt.name() + " " + attempt.detail() + "\n");
            } else {
                row.set("error", failure.toJson());
                failures.add(failure.getMessage().contains(attempt.name()) ? failure : failure.about(attempt.name()));
            }
        }
        call.terminal().print(call.isJson() ? "" : text + after);
        failures.forEach(call.terminal().messages()::error);
        failures.stream().findFirst().ifPresent(first -> json.set("error", first.toJson()));
        return new Result(
                json,
                "",
                failures.stream()
                        .mapToInt(failure -> failure.kind().status())
                        .min()
                        .orElse(0));
    }
}
