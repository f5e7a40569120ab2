package dev.sprig.host;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.host.file.RecordFile;
import dev.sprig.host.text.Json;
import dev.sprig.host.text.Records;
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

    public boolean has(String subject, String key) {
        return key.equals(stored.path(subject).path("key").textValue());
    }

    public <T extends Record> Optional<T> get(String subject, String key, Class<T> type) {
        return has(subject, key) ? Optional.of(Records.read(stored.path(subject), type)) : Optional.empty();
    }

    public synchronized void put(String subject, String key, Record... answer) {
        Records.write(added.putObject(subject).put("key", key), answer);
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
