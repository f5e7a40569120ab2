package dev.sprig.hook.run;

import dev.sprig.git.Git;
import dev.sprig.git.Index;
import dev.sprig.git.checkout.GitCopies;
import dev.sprig.git.checkout.SetAside;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.Proof;
import dev.sprig.host.file.SafeFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Guards the files that a fixer gets outside a commit, where no {@link UnstagedBackup} does. */
final class FixerCopies {
    private final Git git;
    private final Path gitDir;
    private final SetAside originals;

    /** Copies {@code uncommitted}, which git could not give back. */
    FixerCopies(Git git, Path gitDir, Collection<String> uncommitted) throws IOException {
        this.git = git;
        this.gitDir = gitDir;
        originals = new SetAside(git.host(), gitDir);
        for (String path : uncommitted) {
            if (FileTree.isLeaf(git.dir(), path)) {
                originals.copy(git.dir().resolve(path), path);
            }
        }
    }

    /** Keeps the copies of what the fixer changed, which is worth saying if it {@code failed}. */
    void finish(boolean failed) throws IOException {
        for (String path : FileTree.paths(originals.dir())) {
            Path copy = originals.dir().resolve(path);
            SafeFiles.delete(copy, Proof.sameAs(git.dir().resolve(path)));
            SafeFiles.deleteEmpty(FileTree.parent(copy), FileTree.parent(originals.dir()));
        }
        if (failed) {
            originals.tell();
        }
        originals.dropOld();
    }

    /** For a fixer that was stopped. Of the files that had no edits, those that it left half written come back. */
    void undo(Collection<String> changed) throws IOException {
        SetAside undone = new SetAside(git.host(), gitDir);
        Set<String> unedited = new HashSet<>(changed);
        for (String path : FileTree.paths(originals.dir())) {
            Path copy = originals.dir().resolve(path);
            if (unedited.remove(path)
                    && FileTree.isReachable(git.dir(), git.dir().resolve(path))) {
                undone.replace(git.dir().resolve(path), path, Proof.startOf(copy), copy);
            }
        }
        Index index = new Index(git);
        List<Index.Entry> staged = index.entries().stream()
                .filter(entry -> unedited.contains(entry.path()))
                .toList();
        List<String> halfWritten = new ArrayList<>();
        try (GitCopies copies = new GitCopies(git, staged)) {
            for (Index.Entry entry : staged) {
                String path = entry.path();
                if (FileTree.isLeaf(git.dir(), path)
                        && SafeFiles.delete(git.dir().resolve(path), copies.proofOfStart(path))) {
                    halfWritten.add(path);
                }
            }
        }
        index.checkOut(halfWritten);
        undone.tell();
        finish(true);
    }
}
