package dev.sprig.git.checkout;

import dev.sprig.git.Git;
import dev.sprig.git.Index;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.OwnFiles;
import dev.sprig.host.file.Proof;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Proves that git can give files back byte for byte. That {@code git status} calls a file unchanged is not enough: a
 * clean filter, such as one that strips a notebook's output, keeps a part of the file out of git.
 */
public final class GitCopies implements AutoCloseable {
    private final Map<String, String> ids = new HashMap<>();
    private final Set<String> converted = new TreeSet<>();
    private final Git git;
    private final Path dir;
    private @Nullable SprigException failure;

    /** Compares the files of a checkout with these versions. */
    public GitCopies(Git git, Collection<Index.Entry> versions) throws IOException {
        this(git, git.dir(), versions);
    }

    /** For files that have been moved below {@code root}. */
    public GitCopies(Git git, Path root, Collection<Index.Entry> versions) throws IOException {
        this.git = git;
        dir = OwnFiles.scratchName(git.host().env().tempDir());
        List<Index.Entry> differing = new ArrayList<>();
        for (Index.Entry version : versions) {
            ids.put(version.path(), version.id());
            if (version.stage() == 0
                    && !version.mode().equals("160000")
                    && FileTree.isLeaf(root, version.path())
                    && !Proof.blob(version.id()).holds(root.resolve(version.path()))) {
                differing.add(version);
                converted.add(version.path());
            }
        }
        try {
            checkOut(differing);
        } catch (SprigException | UncheckedIOException e) {
            failure = SprigException.of(e);
        }
    }

    /** For a caller that must not mistake "could not be compared" for "differs". */
    GitCopies complete() {
        if (failure != null) {
            close();
            throw failure;
        }
        return this;
    }

    /** With line ends and filters applied. A file that git cannot write here is one that it cannot give back. */
    private void checkOut(List<Index.Entry> versions) {
        if (!versions.isEmpty()) {
            Git scratch = git.withIndex(FileTree.createPrivate(dir).resolve("index"));
            new Index(scratch).put(versions);
            scratch.run("-c", "core.splitIndex=false", "checkout-index", "--all", "--prefix=" + copy("") + "/");
        }
    }

    private Path copy(String path) {
        return dir.resolve("files").resolve(path);
    }

    public Proof proof(String path) {
        String id = ids.get(path);
        return id == null ? Proof.NONE : Proof.blob(id).or(Proof.sameAs(copy(path)));
    }

    /** Also for a file that git was stopped in the middle of writing. */
    public Proof proofOfStart(String path) {
        return proof(path).or(Proof.startOf(copy(path)));
    }

    /** The checkout's files that are not as git would write them. */
    List<String> lacking() throws IOException {
        List<String> lacking = new ArrayList<>();
        for (String path : converted) {
            if (!FileTree.isSame(git.dir().resolve(path), copy(path))) {
                lacking.add(path);
            }
        }
        return lacking;
    }

    @Override
    public void close() {
        OwnFiles.deleteScratch(dir);
    }
}
