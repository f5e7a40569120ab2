package dev.sprig.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.cli.term.Terminal;
import dev.sprig.host.text.Json;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a command prints, as JSON and as text, and its exit status. {@code json} is null if it has printed itself. */
public record Result(@Nullable JsonNode json, String text, int status, boolean exact) {
    public Result(@Nullable JsonNode json, String text, int status) {
        this(json, text, status, false);
    }

    /** Marks the text as one that scripts read, which a pipe gets unmasked and byte for byte. */
    public Result forScripts() {
        return new Result(json, text, status, true);
    }

    public static Result of(JsonNode json, String text) {
        return new Result(json, text, 0);
    }

    public static Result printed(int status) {
        return new Result(null, "", status);
    }

    public void printOn(Terminal terminal, boolean asJson) {
        if (asJson && json != null) {
            terminal.print(json);
        } else if (exact) {
            terminal.printExact(text);
        } else {
            terminal.print(text);
        }
    }

    public Result failedIf(boolean failed) {
        return failed ? new Result(json, text, 1, exact) : this;
    }

    /** What {@code --dry-run} shows. */
    public static Result planned(List<String> steps) {
        ObjectNode json = Json.object().put("dryRun", true);
        json.set("steps", Json.array(steps));
        return of(json, steps.isEmpty() ? "Nothing to do." : "Would:\n  " + String.join("\n  ", steps));
    }
}
