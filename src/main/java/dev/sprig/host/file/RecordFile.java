package dev.sprig.host.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.text.Json;
import dev.sprig.host.text.Records;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** A JSON file that sprig stores. It has a version, is replaced by rename under a lock, and keeps unknown fields. */
public record RecordFile(Path path) {
    private static final int VERSION = 1;

    /** Empty if the file is missing or damaged, so that one bad record never blocks the others. */
    public Optional<ObjectNode> read() {
        String text = TextFile.line(path);
        if (text == null
                || !(Json.parse(text) instanceof ObjectNode record)
                || !record.path("version").isNumber()) {
            return Optional.empty();
        }
        return Optional.of(requireKnown(record, path));
    }

    /** The fields that a Java record covers; see {@link Records}. */
    public <T extends Record> Optional<T> read(Class<T> type) {
        return read().map(record -> Records.read(record, type));
    }

    /** As {@link #read(Class)}, with every field empty if there is no record. */
    public <T extends Record> T readOrEmpty(Class<T> type) {
        return Records.read(read().orElseGet(Json::object), type);
    }

    /** Sets the fields of these Java records, and keeps all others. */
    public void write(Record... parts) {
        update(record -> Records.write(record, parts));
    }

    public static ObjectNode requireKnown(ObjectNode record, Path path) {
        if (record.path("version").asLong() > VERSION) {
            throw SprigException.failed(
                    "newer-record",
                    path + " has format version " + record.path("version").asText() + ", from a newer sprig",
                    "Upgrade sprig.");
        }
        return record;
    }

    /** Changes some fields of the record, which starts empty if there is none. */
    public void update(Consumer<ObjectNode> change) {
        Locks.run(FileTree.parent(path).resolve(".lock"), () -> {
            ObjectNode record = read().orElseGet(Json::object).put("version", VERSION);
            change.accept(record);
            OwnFiles.write(path, (Json.compact(record) + "\n").getBytes(UTF_8), OwnFiles.PRIVATE);
        });
    }

    /** For a record that must be on disk before the files that it tells of are moved. */
    public void force() throws IOException {
        FileTree.force(path);
        FileTree.force(FileTree.parent(path));
    }

    public void delete() {
        OwnFiles.delete(path);
    }

    /** The records in a folder. */
    public static List<RecordFile> in(Path dir) {
        List<RecordFile> records = new ArrayList<>();
        for (Path file : FileTree.list(dir)) {
            if (FileTree.name(file).endsWith(".json")) {
                records.add(new RecordFile(file));
            }
        }
        return records;
    }

    /** The file's name without {@code .json}. */
    public String key() {
        String name = FileTree.name(path);
        return name.substring(0, name.length() - ".json".length());
    }
}
