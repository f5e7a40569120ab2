package dev.sprig.config.trust;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.config.FileAge;
import dev.sprig.config.ProjectPaths;
import dev.sprig.host.Host;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.Locks;
import dev.sprig.host.file.OwnFiles;
import dev.sprig.host.file.RecordFile;
import dev.sprig.host.file.TextFile;
import dev.sprig.host.text.Json;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/**
 * The entries that the user has approved for one project. They are filed in the user's state folder under a random
 * identity, which the project keeps in a file. The record also holds when that file was made, which tells it from a
 * copy. Reading needs no write.
 */
record Approvals(Host host, ProjectPaths site) {
    private static final String APPROVED = "approved";

    Set<String> read() {
        // In this order nothing is missed while another sprig moves the entries from one record to the other.
        Set<String> all = new HashSet<>(claim(site.commonDir()));
        bound().flatMap(RecordFile::read).ifPresent(record -> all.addAll(entries(record)));
        return all;
    }

    void add(Collection<String> entries) {
        FileTree.createPrivate(host.env().stateDir());
        Locks.run(host.env().stateDir().resolve("identities.lock"), () -> {
            RecordFile file = bound().orElseGet(this::newIdentity);
            file.update(record -> {
                Set<String> all = entries(record);
                all.addAll(entries);
                record.put("root", site.root().toString())
                        .put("project", site.commonDir().toString())
                        .put("made", FileAge.changed(identityFile()))
                        .set(APPROVED, Json.array(all));
            });
        });
    }

    void clear() {
        bound().ifPresent(RecordFile::delete);
        filedByPath(site.commonDir()).delete();
    }

    /**
     * Returns what is filed under the path of a git directory and no identity, if this project lay there when that was
     * written, and files it under the identity if it can.
     */
    Set<String> claim(Path commonDir) {
        RecordFile file = filedByPath(commonDir);
        Optional<ObjectNode> record = file.read();
        if (record.isEmpty() || !wasHereAt(FileAge.written(file.path()))) {
            return Set.of();
        }
        Set<String> entries = entries(record.get());
        try {
            add(entries);
            file.delete();
        } catch (UncheckedIOException readOnly) {
            host.reporter().trace("cannot file the approvals under an identity: " + readOnly.getMessage());
        }
        return entries;
    }

    private boolean wasHereAt(long time) {
        List<Path> parts = FileTree.list(site.isWorkspace() ? site.root() : site.commonDir());
        if (parts.stream().noneMatch(part -> FileAge.changed(part) <= time)) {
            return FileAge.anyBornBy(host, parts, time);
        }
        // Moving a folder changes it without writing to it.
        long changed = FileAge.changed(site.root());
        return changed <= time || changed == FileAge.written(site.root());
    }

    private Optional<RecordFile> bound() {
        String identity = FileTree.isFile(identityFile()) ? TextFile.line(identityFile()) : null;
        if (identity == null || identity.length() != 36 || identity.contains("/") || identity.contains("\0")) {
            return Optional.empty();
        }
        RecordFile file = filedUnder(identity);
        Optional<ObjectNode> record = file.read();
        return record.isPresent() && isOwn(record.get()) ? Optional.of(file) : Optional.empty();
    }

    private boolean isOwn(JsonNode record) {
        // A project may move with its git directory, but no other folder may point at that and so borrow it.
        boolean placed = (record.path("root").asText().equals(site.root().toString())
                        && record.path("project")
                                .asText()
                                .equals(site.commonDir().toString()))
                || FileTree.parent(FileTree.real(site.commonDir())).equals(site.root());
        long made = record.path("made").asLong();
        return placed
                && (FileAge.changed(identityFile()) == made || FileAge.anyBornBy(host, List.of(identityFile()), made));
    }

    private RecordFile newIdentity() {
        String identity = UUID.randomUUID().toString();
        OwnFiles.write(identityFile(), (identity + "\n").getBytes(UTF_8), OwnFiles.PRIVATE);
        return filedUnder(identity);
    }

    private Path identityFile() {
        return site.stateDir().resolve("identity");
    }

    private RecordFile filedUnder(String identity) {
        return new RecordFile(host.env().stateDir().resolve("identities").resolve(identity + ".json"));
    }

    private RecordFile filedByPath(Path commonDir) {
        return new RecordFile(
                host.env().stateDir().resolve("approvals" + commonDir).resolve("approved.json"));
    }

    private static Set<String> entries(JsonNode record) {
        return new LinkedHashSet<>(Json.strings(record.path(APPROVED)));
    }
}
