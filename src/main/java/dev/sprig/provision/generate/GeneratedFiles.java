package dev.sprig.provision.generate;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sprig.git.checkout.SetAside;
import dev.sprig.host.Host;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.IoSupplier;
import dev.sprig.host.file.OwnFiles;
import dev.sprig.host.file.Proof;
import dev.sprig.host.file.SafeFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Writes the files that sprig generates in a task. A copy of each lies in {@code .sprig/written}, by which an edit shows.
 *
 * @param gitDir the task's own, for what has to be set aside
 */
public record GeneratedFiles(Host host, Path worktree, Path gitDir) {
    /** Leaves a file that was edited as it is, and says so if its text would have been another by now. */
    public void update(Path file, String text) {
        Path copy = copyOf(file);
        if (FileTree.exists(copy)
                && FileTree.exists(file)
                && !holds(file, Proof.sameAs(copy).or(content(text)))) {
            if (!holds(copy, content(text))) {
                host.reporter().warn("kept your own " + file + "; delete it to have sprig write it");
            }
        } else {
            replace(file, text, null);
        }
    }

    /** For a file that has to have this text. An edited one is set aside. */
    public void replace(Path file, String text, @Nullable Set<PosixFilePermission> mode) {
        Path copy = copyOf(file);
        byte[] bytes = text.getBytes(UTF_8);
        try {
            if (!holds(file, content(text)) && !SafeFiles.write(file, Proof.sameAs(copy), bytes, mode)) {
                SetAside aside = new SetAside(host, gitDir);
                aside.take(file, worktree.relativize(file).toString());
                aside.tell();
                replace(file, text, mode);
            }
            if (!holds(copy, content(text))) {
                OwnFiles.write(copy, bytes, OwnFiles.PRIVATE);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Path copyOf(Path file) {
        Path copy = DotSprig.ensure(worktree).resolve("written").resolve(worktree.relativize(file) + ".orig");
        if (!FileTree.isReachable(worktree, copy) || !FileTree.isReachable(worktree, file)) {
            throw SprigException.refused(
                    "in-the-way", "a link or a file stands in the way of " + file, "Remove it from the repository.");
        }
        return copy;
    }

    private static Proof content(String text) {
        return Proof.content(text.getBytes(UTF_8));
    }

    private static boolean holds(Path file, Proof proof) {
        return IoSupplier.unchecked(() -> FileTree.isFile(file) && proof.holds(file));
    }
}
