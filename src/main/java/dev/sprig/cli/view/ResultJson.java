package dev.sprig.cli.view;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonInclude.Include;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.forge.PullRequest;
import dev.sprig.host.error.SprigException;
import dev.sprig.task.ItemResult;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Maps a command's record to JSON; see docs/json.md. Databind is slow to start, so only {@code --json} loads this. */
public final class ResultJson {
    record Failure(
            String code,
            String message,
            String hint,
            @JsonInclude(Include.NON_EMPTY) List<String> files) {}

    record Pull(
            int number, String url, String state, @Nullable String checks) {}

    /** A mix-in for {@link ItemResult}. */
    interface Item {
        @JsonProperty("error")
        @JsonInclude(Include.NON_NULL)
        SprigException failure();
    }

    private final SimpleModule forms = new SimpleModule().setMixInAnnotation(ItemResult.class, Item.class);

    private ResultJson() {
        show(Path.class, Path::toString);
        show(Instant.class, Instant::toString);
        show(Duration.class, time -> time.toMillis() / 1000.0);
        show(Enum.class, word -> word.name().toLowerCase(Locale.ROOT).replace('_', '-'));
        show(SprigException.class, e -> new Failure(e.code(), e.getMessage(), e.hint(), e.files()));
        show(
                PullRequest.class,
                pr -> new Pull(
                        pr.number(),
                        pr.url(),
                        pr.state().key(),
                        TaskJson.orNull(pr.checks().key())));
    }

    public static JsonNode of(@Nullable Object result, @Nullable SprigException error) {
        ObjectMapper mapper = new ObjectMapper().registerModule(new ResultJson().forms);
        ObjectNode document = result == null ? mapper.createObjectNode() : mapper.valueToTree(result);
        return error == null ? document : document.set("error", mapper.valueToTree(error));
    }

    private <T> void show(Class<T> type, Function<T, Object> form) {
        forms.addSerializer(type, new JsonSerializer<>() {
            @Override
            public void serialize(T value, JsonGenerator out, SerializerProvider provider) throws IOException {
                provider.defaultSerializeValue(form.apply(value), out);
            }
        });
    }
}
