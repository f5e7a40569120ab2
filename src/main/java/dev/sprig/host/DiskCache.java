package dev.sprig.host;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.host.file.RecordFile;
import dev.sprig.host.text.Json;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Optional;

/** A cache on disk with one answer for each subject, which holds as long as the subject's key stays the same. */
public final class DiskCache {
    private static final int MAX_SUBJECTS = 2000;

    private final RecordFile file;
    private final JsonNode stored;
    private final ObjectNode added = Json.object();

    public DiskCache(Path path) {
        file = new RecordFile(path);
        stored = file.read().orElseGet(Json::object).path("subjects");
    }

    public Optional<JsonNode> get(String subject, String key) {
        JsonNode entry = stored.path(subject);
        return key.equals(entry.path("key").textValue()) ? Optional.of(entry) : Optional.empty();
    }

    /** Returns the object to write the answer into. */
    public synchronized ObjectNode put(String subject, String key) {
        return added.putObject(subject).put("key", key);
    }

    /** Where the project is read-only this does nothing, which only costs time. */
    public synchronized void save(Reporter reporter) {
        if (added.isEmpty()) {
            return;
        }
        try {
            file.update(record -> {
                if (record.path("subjects").size() > MAX_SUBJECTS) {
                    record.remove("subjects");
                }
                Json.table(record, "subjects").setAll(added);
            });
        } catch (UncheckedIOException e) {
            reporter.trace("not cached: " + e.getMessage());
        }
    }
}
