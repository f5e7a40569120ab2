package dev.sprig.hook.install;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.sprig.config.Event;
import dev.sprig.host.Host;
import dev.sprig.host.file.Digest;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.OwnFiles;
import dev.sprig.host.file.Proof;
import dev.sprig.host.file.SafeFiles;
import dev.sprig.host.file.TextFile;
import dev.sprig.host.template.Assets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A folder in which git looks for hooks. Hooks that were there before sprig move to a folder beside it, where they
 * keep their name and depth and find links to their old neighbours: many hooks go by {@code $0}.
 */
record HooksFolder(Host host, Path dir) {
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
        String text = Files.isReadable(file) ? TextFile.line(file) : null;
        return text != null && text.contains(" git-hook ");
    }

    void install(Event event, String shim) throws IOException {
        Path hook = hook(event);
        if (!(shim.stripTrailing().equals(TextFile.line(hook)) && Files.isExecutable(hook))
                && !SafeFiles.write(
                        hook,
                        !FileTree.exists(hook) ? Proof.NONE : isShim(hook) ? releaseShim(hook) : keep(hook),
                        shim.getBytes(UTF_8),
                        OwnFiles.EXECUTABLE)) {
            throw SafeFiles.changed(hook);
        }
    }

    /** A shim that differs from the template in more than its values was edited, and is kept. */
    private Proof releaseShim(Path hook) throws IOException {
        byte[] content = Files.readAllBytes(hook);
        if (withoutValues(new String(content, UTF_8))
                .equals(withoutValues(new Assets(host.env()).get("hooks/shim.sh")))) {
            return Proof.content(content);
        }
        Path copy = replacedName(hook);
        Proof copied = copy(hook, copy);
        host.reporter().warn(hook + " was edited; that version is kept as " + copy);
        return copied;
    }

    private static String withoutValues(String shim) {
        return shim.replaceAll("(?m)^(sprig_(event|launcher|main|common|earlier)=).*", "$1");
    }

    /** Copies first, so that git never finds the hook missing. */
    private Proof keep(Path hook) throws IOException {
        Path kept = earlier().resolve(FileTree.name(hook));
        // Another tool has replaced the shim. Its hook takes over, and the one before is set aside.
        if (FileTree.exists(kept) && !FileTree.isSame(kept, hook)) {
            SafeFiles.replace(replacedName(kept), Proof.sameAs(kept), kept);
        }
        return copy(hook, kept);
    }

    private Proof copy(Path hook, Path copy) throws IOException {
        SafeFiles.write(earlier().resolve(".gitignore"), Proof.NONE, "*\n".getBytes(UTF_8), null);
        SafeFiles.copyOver(copy, Proof.sameAs(hook), hook, earlier());
        return Proof.copiedTo(copy);
    }

    private Path replacedName(Path hook) throws IOException {
        return earlier()
                .resolve(FileTree.name(hook) + ".replaced-" + Digest.of(hook).substring(0, 8));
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
                SafeFiles.delete(hook, releaseShim(hook));
            }
            if (chains(event) && !FileTree.exists(hook)) {
                SafeFiles.move(kept, hook);
            } else {
                SafeFiles.delete(kept, Proof.sameAs(hook));
            }
        }
        for (Path entry : FileTree.list(earlier())) {
            SafeFiles.delete(entry, Proof.linkTo(earlier().relativize(dir.resolve(FileTree.name(entry)))));
        }
        if (FileTree.list(earlier()).equals(List.of(earlier().resolve(".gitignore")))) {
            SafeFiles.delete(earlier().resolve(".gitignore"), Proof.content("*\n".getBytes(UTF_8)));
            SafeFiles.deleteEmpty(earlier(), FileTree.parent(earlier()));
        }
        return removed;
    }
}
