package dev.sprig.provision.layer;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import dev.sprig.git.checkout.SetAside;
import dev.sprig.host.Host;
import dev.sprig.host.file.Digest;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.Proof;
import dev.sprig.host.file.RecordFile;
import dev.sprig.host.file.SafeFiles;
import dev.sprig.provision.generate.DotSprig;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** The folder that layers are laid into. It remembers what it wrote, and so can tell a file that was edited there. */
public final class LayerOutput {
    /** {@code source} is the layer's file as it was, and {@code laid} the output's, which a job may have changed. */
    private record Known(Fingerprint source, Fingerprint laid) {}

    /** The content is only read again if the stamp has changed. */
    private record Fingerprint(String stamp, String content) {
        static final Fingerprint NONE = new Fingerprint("", "");

        static Fingerprint of(Path file, Fingerprint earlier) throws IOException {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS);
            String mode = attributes.isRegularFile() && Files.isExecutable(file) ? "x" : "";
            String stamp = attributes.size() + " " + attributes.fileKey() + " "
                    + Files.getAttribute(file, "unix:ctime", NOFOLLOW_LINKS);
            // A change within the same tick of the clock would not show in the stamp.
            boolean settled = attributes.lastModifiedTime().toMillis() < System.currentTimeMillis() - 2000;
            return stamp.equals(earlier.stamp)
                    ? earlier
                    : new Fingerprint(settled ? stamp : "", attributes.isOther() ? "other" : mode + Digest.of(file));
        }
    }

    /** For each file, the stamp and the content of its source, and then its own. */
    private record Manifest(Map<String, List<String>> files) {}

    private final Host host;
    private final Path dir;
    private final RecordFile manifest;
    private final Map<String, Known> known = new LinkedHashMap<>();
    private final Map<String, Path> wanted;
    private final Map<String, Fingerprint> sources = new HashMap<>();
    private final Set<String> toWrite = new TreeSet<>();
    private final Set<String> toDelete = new TreeSet<>();
    private final Set<String> edited = new TreeSet<>();

    public LayerOutput(Host host, Path dir, LayeredFiles layers) throws IOException {
        this.host = host;
        this.dir = dir;
        wanted = layers.files();
        manifest = new RecordFile(dir.resolve(".sprig/layers.json"));
        manifest.readOrEmpty(Manifest.class).files.forEach((path, row) -> {
            if (row.size() >= 4 && !LayerSource.isReserved(path) && FileTree.isLeaf(dir, path)) {
                known.put(
                        path,
                        new Known(new Fingerprint(row.get(0), row.get(1)), new Fingerprint(row.get(2), row.get(3))));
            }
        });
        for (Map.Entry<String, Known> old : known.entrySet()) {
            if (!wanted.containsKey(old.getKey())) {
                boolean same = Fingerprint.of(dir.resolve(old.getKey()), old.getValue().laid)
                        .content
                        .equals(old.getValue().laid.content);
                (same ? toDelete : edited).add(old.getKey());
            }
        }
        for (Map.Entry<String, Path> file : wanted.entrySet()) {
            compare(file.getKey(), file.getValue());
        }
        edited.removeAll(toDelete);
    }

    private void compare(String path, Path from) throws IOException {
        Known old = known.getOrDefault(path, new Known(Fingerprint.NONE, Fingerprint.NONE));
        Fingerprint source = Fingerprint.of(from, old.source);
        sources.put(path, source);
        Path file = dir.resolve(path);
        if (!FileTree.isLeaf(dir, path)) {
            toWrite.add(path);
            for (Path above = FileTree.parent(file); !above.equals(dir); above = FileTree.parent(above)) {
                edited.addAll(
                        FileTree.isLeaf(dir, dir.relativize(above).toString())
                                ? List.of(dir.relativize(above).toString())
                                : List.of());
            }
            (FileTree.isReachable(dir, file) ? FileTree.files(file) : List.<Path>of())
                    .forEach(inner -> edited.add(dir.relativize(inner).toString()));
            return;
        }
        Fingerprint now = Fingerprint.of(file, old.laid);
        boolean untouched = now.content.equals(old.laid.content);
        if (now.content.equals(source.content) || (untouched && source.content.equals(old.source.content))) {
            known.put(path, new Known(source, now));
        } else {
            toWrite.add(path);
            edited.addAll(untouched ? List.of() : List.of(path));
        }
    }

    /** The files that would be overwritten or deleted, and that are not as sprig left them. */
    public Set<String> edited() {
        return Collections.unmodifiableSet(edited);
    }

    public int written() {
        return toWrite.size();
    }

    public int deleted() {
        return toDelete.size()
                + (int) edited.stream()
                        .filter(path -> !wanted.containsKey(path))
                        .count();
    }

    public int unchanged() {
        return wanted.size() - toWrite.size();
    }

    /** What was edited goes to {@code aside}. */
    public void write(SetAside aside) throws IOException {
        Path scratch = DotSprig.ensure(dir);
        try {
            for (String path : edited) {
                aside.take(dir.resolve(path), path);
                known.remove(path);
            }
            for (String path : toDelete) {
                aside.clear(dir.resolve(path), path, asLaid(path));
                known.remove(path);
                SafeFiles.deleteEmpty(FileTree.parent(dir.resolve(path)), dir);
            }
            for (String path : toWrite) {
                host.cancellation().check();
                Path file = dir.resolve(path);
                // Where names are the same in any case, one layer's link could stand for another's folder.
                if (!FileTree.isReachable(dir, file)
                        || (FileTree.isFolder(file) && !FileTree.files(file).isEmpty())) {
                    throw new FileAlreadyExistsException(file.toString());
                } else if (FileTree.isFolder(file)) {
                    SafeFiles.deleteFolders(file);
                }
                while (!SafeFiles.copyOver(file, asLaid(path), requireNonNull(wanted.get(path)), scratch)) {
                    aside.take(file, path);
                }
                Fingerprint source = requireNonNull(sources.get(path));
                known.put(path, new Known(source, new Fingerprint("", source.content)));
            }
        } finally {
            aside.tell();
            save();
        }
    }

    private Proof asLaid(String path) {
        Known old = known.get(path);
        // What a job has made of a file cannot be told from an edit that was saved while it ran.
        return old == null || !old.laid.content.equals(old.source.content)
                ? Proof.NONE
                : Proof.digest(old.laid.content.replaceFirst("^x", ""));
    }

    /** Takes what the jobs have made of the files as sprig's own work. */
    public void adoptChanges() throws IOException {
        known.keySet().removeIf(path -> !FileTree.isLeaf(dir, path));
        for (Map.Entry<String, Known> file : known.entrySet()) {
            file.setValue(new Known(
                    file.getValue().source, Fingerprint.of(dir.resolve(file.getKey()), file.getValue().laid)));
        }
        save();
    }

    private void save() {
        Map<String, List<String>> files = new LinkedHashMap<>();
        known.forEach((path, file) ->
                files.put(path, List.of(file.source.stamp, file.source.content, file.laid.stamp, file.laid.content)));
        manifest.write(new Manifest(files));
    }
}
