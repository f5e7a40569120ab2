package dev.sprig.host.file;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A reason why a file may be deleted or replaced. {@link SafeFiles} checks it at the last moment. */
public final class Proof {
    private interface Test {
        boolean holds(Path file) throws IOException;
    }

    /** For a path that has to be free. */
    public static final Proof NONE = new Proof(file -> false);

    private static final Set<String> GIT_POINTERS =
            Set.of(".git", "gitdir", "commondir", "HEAD", "MERGE_HEAD", "head-name", "locked");

    private final Test test;

    private Proof(Test test) {
        this.test = test;
    }

    public boolean holds(Path file) throws IOException {
        return test.holds(file);
    }

    public Proof or(Proof other) {
        return new Proof(file -> holds(file) || other.holds(file));
    }

    /** It is a copy of {@code original}, which stays. */
    public static Proof sameAs(Path original) {
        return new Proof(file -> FileTree.isSame(file, original) && !isAlias(file, original));
    }

    /** Sprig has made a complete copy of it, which is forced to disk before the file goes. */
    public static Proof copiedTo(Path copy) {
        return new Proof(file -> {
            if (!sameAs(copy).holds(file)) {
                return false;
            }
            FileTree.force(copy);
            FileTree.force(FileTree.parent(copy));
            return true;
        });
    }

    /** It is {@code whole}, or what an interrupted write of that leaves. */
    public static Proof startOf(Path whole) {
        return sameAs(whole)
                .or(new Proof(file -> FileTree.isFile(file)
                        && FileTree.isFile(whole)
                        && Files.mismatch(file, whole) == Files.size(file)));
    }

    /** It has these bytes, which sprig wrote, or has read and carries over into the new version. */
    public static Proof content(byte[] expected) {
        return new Proof(file -> Files.isRegularFile(file)
                && Files.size(file) == expected.length
                && Arrays.equals(Files.readAllBytes(file), expected));
    }

    /** It is as sprig wrote it, by a {@link Digest#quick} that was taken then. */
    public static Proof fingerprint(@Nullable String recorded) {
        return new Proof(file -> !Digest.UNREADABLE.equals(recorded)
                && !Digest.FOLDER.equals(recorded)
                && Digest.quick(file).equals(recorded));
    }

    /** The same, by a {@link Digest#of(Path)}. */
    public static Proof digest(String recorded) {
        return new Proof(file -> (FileTree.isFile(file) || Files.isSymbolicLink(file))
                && Digest.of(file).equals(recorded));
    }

    /** It is, byte for byte, git's object of this id. */
    public static Proof blob(String id) {
        return new Proof(file -> (FileTree.isFile(file) || Files.isSymbolicLink(file))
                && Digest.ofBlob(file, id.length()).equals(id));
    }

    /** It is a link that leads to this target. */
    public static Proof linkTo(Path target) {
        return new Proof(file ->
                Files.isSymbolicLink(file) && Files.readSymbolicLink(file).equals(target));
    }

    /** It is one of the locks and one-line pointers by which git finds its way, and holds nobody's work. */
    public static Proof gitBookkeeping() {
        return new Proof(file -> FileTree.isFile(file)
                && (GIT_POINTERS.contains(FileTree.name(file))
                        || FileTree.name(file).endsWith(".lock")));
    }

    /** A path that reaches the file itself through a linked folder is no second copy. */
    private static boolean isAlias(Path file, Path other) {
        return FileTree.real(FileTree.parent(file))
                .resolve(FileTree.name(file))
                .equals(FileTree.real(FileTree.parent(other)).resolve(FileTree.name(other)));
    }
}
