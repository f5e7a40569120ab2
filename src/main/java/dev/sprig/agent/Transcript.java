package dev.sprig.agent;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sprig.host.Json;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Follows a headless agent's output line by line, by the {@code [[output]]} rules of its profile. */
final class Transcript {
    private static final int MAX_MESSAGE = 20_000;

    private final JsonNode rules;
    private final StringBuilder message = new StringBuilder();
    private @Nullable String session;
    private @Nullable String error;

    Transcript(Profile profile) {
        rules = profile.keys().path("output");
    }

    /** Without rules, the end of the output is the message. */
    void accept(String line) {
        if (rules.isEmpty()) {
            message.append(line).append('\n');
        } else if (line.startsWith("{")) {
            JsonNode event = Json.parse(line);
            rules.forEach(rule -> apply(rule, event));
        }
        if (message.length() > 2 * MAX_MESSAGE) {
            message.delete(0, message.length() - MAX_MESSAGE);
        }
    }

    private void apply(JsonNode rule, JsonNode event) {
        for (Map.Entry<String, JsonNode> condition : rule.path("when").properties()) {
            if (!at(event, condition.getKey())
                    .asText()
                    .equals(condition.getValue().asText())) {
                return;
            }
        }
        if (rule.path("clear").asBoolean() || pick(rule, "message", event).isPresent()) {
            message.setLength(0);
        }
        pick(rule, "message", event).or(() -> pick(rule, "append", event)).ifPresent(message::append);
        session = pick(rule, "session", event).orElse(session);
        if (rule.has("error")) {
            error = pick(rule, "error", event).orElse("it reported an error");
        }
    }

    private static Optional<String> pick(JsonNode rule, String key, JsonNode event) {
        return rule.has(key)
                ? Optional.ofNullable(at(event, rule.path(key).asText()).textValue())
                : Optional.empty();
    }

    private static JsonNode at(JsonNode event, String dottedPath) {
        return event.at("/" + dottedPath.replace('.', '/'));
    }

    String message() {
        return message.toString().strip();
    }

    @Nullable
    String session() {
        return session;
    }

    @Nullable
    String error() {
        return error;
    }
}
