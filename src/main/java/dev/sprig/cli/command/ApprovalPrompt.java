package dev.sprig.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sprig.cli.term.Markup;
import dev.sprig.config.Setting;
import dev.sprig.config.trust.Trust;
import dev.sprig.host.Host;
import dev.sprig.host.text.Json;
import java.util.List;
import java.util.Map;

/** Shows the user what a repository wants to run, and asks. */
public record ApprovalPrompt(Host host, boolean possible) implements Trust.Prompt {
    @Override
    public boolean approve(List<Setting> entries) {
        if (!possible) {
            return false;
        }
        host.reporter().note(describe(entries));
        return host.confirm("Approve?");
    }

    public static String describe(List<Setting> entries) {
        StringBuilder text = new StringBuilder("The repository wants to run or set the following:\n");
        for (Setting entry : entries) {
            String key = entry.value().isObject()
                    ? "[[" + entry.place().key() + "]]"
                    : entry.key() + " = " + Json.compact(entry.value());
            text.append("\n  # " + entry.origin() + "\n  " + key + "\n");
            entry.links().forEach(link -> text.append("  # by the link " + link.replace('\n', ' ') + "\n"));
            for (Map.Entry<String, JsonNode> field : entry.value().properties()) {
                String value = field.getValue().isTextual()
                        ? field.getValue().asText().strip()
                        : Json.compact(field.getValue());
                text.append("  " + field.getKey() + " = " + value.replace("\n", "\n      ") + "\n");
            }
        }
        return Markup.forReview(text.toString());
    }
}
