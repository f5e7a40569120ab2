package dev.sprig.provision.layer;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.git.History;
import dev.sprig.host.Host;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.RecordFile;
import dev.sprig.host.file.SafeFiles;
import dev.sprig.host.file.TextFile;
import dev.sprig.host.text.Json;
import dev.sprig.host.text.Records;
import dev.sprig.host.text.Worded;
import dev.sprig.project.Project;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code sprig.lock}: the commit of each remote layer. It is meant to be committed, and keeps fields that it does not know. */
public final class LayerPins {
    public static final String FILE = "sprig.lock";

    /** {@code pinned} is null if it has no pin yet. */
    public record Standing(LayerSource layer, @Nullable String pinned, String upstream, boolean tag) {
        public State state() {
            return pinned == null
                    ? State.UNPINNED
                    : pinned.equals(upstream) ? State.CURRENT : tag ? State.TAG_MOVED : State.NEWER;
        }
    }

    public enum State implements Worded {
        UNPINNED,
        CURRENT,
        NEWER,
        TAG_MOVED
    }

    /** One row of the file. */
    private record Pin(String url, String ref, String commit) {}

    private final Host host;
    private final Path home;
    private final TextFile.Decoded before;
    private final ObjectNode stored;
    private final ArrayNode rows = Json.array(List.of());

    /** A checkout without the file goes by the main checkout's. */
    public LayerPins(Project project, Path checkout) {
        host = project.host();
        home = project.home();
        before = TextFile.open(checkout.resolve(FILE));
        Path file = Files.exists(checkout.resolve(FILE)) ? checkout.resolve(FILE) : home.resolve(FILE);
        JsonNode parsed = Files.exists(file)
                ? Json.parseWhole(TextFile.read(file))
                : Json.object().put("version", 1);
        if (!(parsed instanceof ObjectNode record)
                || !record.path("version").isNumber()
                || !record.path("layers").findValuesAsText("commit").stream()
                        .allMatch(id -> id.matches("[0-9a-f]{40,64}"))) {
            throw SprigException.usage(
                    "bad-config", file + " is damaged", "Resolve its conflict, or delete it to pin the layers anew.");
        }
        stored = RecordFile.requireKnown(record, file);
    }

    private Optional<ObjectNode> row(LayerSource layer) {
        return Stream.concat(rows.valueStream(), stored.path("layers").valueStream())
                .filter(row -> {
                    Pin pin = Records.read(row, Pin.class);
                    return pin.url.equals(layer.name()) && pin.ref.equals(layer.ref()) && !pin.commit.isEmpty();
                })
                .findFirst()
                .map(ObjectNode.class::cast);
    }

    private @Nullable String pinned(LayerSource layer) {
        return row(layer).map(row -> Records.read(row, Pin.class).commit).orElse(null);
    }

    /** It asks the remote. */
    public Standing standing(LayerSource layer) {
        LayerCache.Upstream upstream = new LayerCache(host, home, layer).upstream();
        return new Standing(layer, pinned(layer), upstream.commit(), upstream.isTag());
    }

    /** The layer's files. The remote is asked only for what is not pinned, not cached, or to be updated. */
    Path resolve(LayerSource layer, boolean update) {
        LayerCache cache = new LayerCache(host, home, layer);
        String commit = pinned(layer);
        if (update || commit == null || !cache.has(commit)) {
            Standing standing = standing(layer);
            if (commit != null && standing.state() == State.TAG_MOVED) {
                host.reporter()
                        .warn("the tag " + layer.ref() + " of " + layer.name() + " has moved from "
                                + History.abbreviate(commit) + " to " + History.abbreviate(standing.upstream())
                                + (update ? "" : "; the pinned commit is used"));
            }
            commit = update || commit == null ? standing.upstream() : commit;
            cache.fetch(commit);
        }
        ObjectNode row = Records.write(
                row(layer).orElseGet(Json::object).deepCopy(), new Pin(layer.name(), layer.ref(), commit));
        if (rows.valueStream().noneMatch(row::equals)) {
            rows.add(row);
        }
        return cache.files(commit);
    }

    /** Whether the layers that were resolved are not those in the file. */
    public boolean hasChanged() {
        return !(rows.isEmpty() ? stored.path("layers").isEmpty() : rows.equals(stored.path("layers")));
    }

    public void write(Path checkout) {
        SafeFiles.edit(
                checkout.resolve(FILE), before, Json.pretty(stored.deepCopy().set("layers", rows)) + "\n");
    }
}
