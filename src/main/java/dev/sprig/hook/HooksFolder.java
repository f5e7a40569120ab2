package dev.sprig.hook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.sprig.config.Event;
import dev.sprig.host.AtomicFile;
import dev.sprig.host.Digest;
import dev.sprig.host.FileTree;
import dev.sprig.host.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;

/**
 * A folder in which git looks for hooks. Hooks that were there before sprig move to a folder beside it, where they
 * keep their name and depth and find links to their old neighbours: many hooks go by {@code $0}.
 */
record HooksFolder(Path dir) {
    private static final String SHIM_MARK = "\n# sprig shim";

    Path earlier() {
        return dir.resolveSibling(FileTree.name(dir) + ".before-sprig");
    }

    Path hook(Event event) {
        return dir.resolve(event.key());
    }

    boolean chains(Event event) {
        return FileTree.exists(earlier().resolve(event.key()));
    }

    static boolean isShim(Path file) {
        String text = Files.isRegularFile(file, NOFOLLOW_LINKS) && file.toFile().length() < 20_000
                ? TextFile.line(file)
                : null;
        return text != null && text.contains(SHIM_MARK);
    }

    /** Whether a hook that is not ours hands over to sprig by itself. */
    static boolean callsSprig(Path file) {
        String text = TextFile.line(file);
        return text != null && text.contains(" git-hook ");
    }

    void install(Event event, String shim) throws IOException {
        Path hook = hook(event);
        if (FileTree.exists(hook) && !isShim(hook)) {
            keep(hook);
        }
        if (!shim.stripTrailing().equals(TextFile.line(hook)) || !Files.isExecutable(hook)) {
            AtomicFile.write(hook, shim.getBytes(UTF_8), AtomicFile.EXECUTABLE);
        }
    }

    /** Copies first, so that git never finds the hook missing. */
    private void keep(Path hook) throws IOException {
        Path kept = earlier().resolve(FileTree.name(hook));
        if (!FileTree.exists(earlier().resolve(".gitignore"))) {
            AtomicFile.write(earlier().resolve(".gitignore"), "*\n");
        }
        // Another tool has replaced the shim. Its hook takes over, and the one before is set aside.
        if (FileTree.exists(kept) && !Digest.of(kept).equals(Digest.of(hook))) {
            Files.move(
                    kept,
                    kept.resolveSibling(
                            FileTree.name(kept) + ".replaced-" + Digest.of(kept).substring(0, 8)),
                    StandardCopyOption.REPLACE_EXISTING);
        }
        Files.copy(hook, kept, NOFOLLOW_LINKS, StandardCopyOption.COPY_ATTRIBUTES, StandardCopyOption.REPLACE_EXISTING);
    }

    void linkNeighbours() throws IOException {
        if (!FileTree.isFolder(earlier())) {
            return;
        }
        for (Path neighbour : FileTree.list(dir)) {
            Path link = earlier().resolve(FileTree.name(neighbour));
            boolean hookName =
                    Event.gitHooks().stream().anyMatch(event -> hook(event).equals(neighbour));
            if (!hookName
                    && !FileTree.exists(link)
                    && !isShim(neighbour)
                    && !neighbour.toString().endsWith(".sample")) {
                Files.createSymbolicLink(link, earlier().relativize(neighbour));
            }
        }
    }

    /** Takes the shims out and puts the earlier hooks back. Returns the events that had a shim. */
    List<Event> uninstall() throws IOException {
        List<Event> removed = new ArrayList<>();
        for (Event event : Event.gitHooks()) {
            Path hook = hook(event);
            Path kept = earlier().resolve(event.key());
            if (isShim(hook)) {
                removed.add(event);
                Files.delete(hook);
            }
            if (chains(event) && !FileTree.exists(hook)) {
                FileTree.move(kept, hook);
            } else if (chains(event) && Digest.of(kept).equals(Digest.of(hook))) {
                Files.delete(kept);
            }
        }
        for (Path entry : FileTree.list(earlier())) {
            if (Files.isSymbolicLink(entry)
                    && Files.readSymbolicLink(entry).equals(earlier().relativize(dir.resolve(FileTree.name(entry))))) {
                Files.delete(entry);
            }
        }
        if (FileTree.list(earlier()).equals(List.of(earlier().resolve(".gitignore")))) {
            FileTree.delete(earlier());
        }
        return removed;
    }
}
