package dev.sprig.git.checkout;

import dev.sprig.git.Diff;
import dev.sprig.git.Git;
import dev.sprig.git.History;
import dev.sprig.git.Index;
import dev.sprig.git.ScratchObjects;
import dev.sprig.git.Worktree;
import dev.sprig.git.merge.Merges;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.Digest;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.Proof;
import dev.sprig.host.file.SafeFiles;
import dev.sprig.host.text.Wording;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** A checkout's staged and unstaged edits, worked out anew on top of another commit. The stash is not involved. */
final class CarriedEdits {
    private final Git git;
    private final Git scratchGit;
    private final Set<String> paths = new TreeSet<>();
    private final Map<String, String> fingerprints = new HashMap<>();
    private final Set<String> untracked = new HashSet<>();
    private final List<Index.Entry> captured = new ArrayList<>();
    private final String to;
    private final String staged;
    private final String onDisk;

    private CarriedEdits(
            ScratchObjects scratch, Git repository, Worktree checkout, String from, String to, Set<String> dirty) {
        git = repository.at(checkout.path());
        this.to = to;
        scratchGit = scratch.withNewIndex(git);
        dirty.forEach(path -> fingerprints.put(path, fingerprint(git.dir(), path)));
        String stagedBefore =
                new History(git).writeInternal(git.run("write-tree").line(), List.of(from), "Staged");
        String onDiskBefore = scratch.snapshot(repository, checkout.at(from), false);
        // What is unstaged stays out of the repository's objects.
        Merges.Merged stagedAfter = new Merges(git).pick(to, from, stagedBefore);
        Merges.Merged onDiskAfter = new Merges(scratchGit).pick(to, from, onDiskBefore);
        Set<String> conflicts = new TreeSet<>(stagedAfter.conflicts());
        conflicts.addAll(onDiskAfter.conflicts());
        if (!conflicts.isEmpty()) {
            throw SprigException.conflict("uncommitted changes conflict in " + Wording.some(conflicts), "", conflicts);
        }
        staged = stagedAfter.tree();
        onDisk = onDiskAfter.tree();
        Set<String> edited = new HashSet<>(dirty);
        edited.addAll(changed(to, staged));
        edited.addAll(changed(to, onDisk));
        paths.addAll(changed(from, to));
        paths.addAll(changed(stagedBefore, staged));
        paths.addAll(changed(onDiskBefore, onDisk));
        paths.retainAll(edited);
        requireCaptured(onDiskBefore, checkout.gitDir());
    }

    /** Not by time, which a move to another file system may round. */
    private static String fingerprint(Path root, String path) {
        try {
            return FileTree.isLeaf(root, path) ? Digest.of(root.resolve(path)) : "";
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Each edited file must be in the snapshot, or be put back as it is. */
    private void requireCaptured(String snapshot, Path gitDir) {
        Set<String> files = replaced();
        files.removeIf(path -> !FileTree.isLeaf(git.dir(), path));
        captured.addAll(Index.entriesOf(scratchGit, snapshot, files));
        untracked.addAll(files);
        captured.forEach(entry -> untracked.remove(entry.path()));
        Set<String> refused = new TreeSet<>(new Index(scratchGit).differingOnDisk(captured, gitDir));
        for (Index.Entry entry : Index.entriesOf(scratchGit, onDisk)) {
            untracked.stream().filter(path -> Diff.collide(path, entry.path())).forEach(refused::add);
        }
        if (!refused.isEmpty()) {
            throw BranchMove.inTheWay(git.dir(), refused);
        }
    }

    /** Fails with the code "conflict" if the edits do not fit. */
    static CarriedEdits of(
            ScratchObjects scratch, Git repository, Worktree checkout, String from, String to, Set<String> dirty) {
        return new CarriedEdits(scratch, repository, checkout, from, to, dirty);
    }

    private List<String> changed(String from, String to) {
        return Diff.paths(new Diff(scratchGit)
                .between(from, to).stream()
                        .filter(entry -> !entry.mode().equals("160000"))
                        .toList());
    }

    /** The edited files that get a new version. All others are left alone. */
    Set<String> replaced() {
        Set<String> replaced = new TreeSet<>(paths);
        replaced.retainAll(fingerprints.keySet());
        return replaced;
    }

    /** Writes the edits into a checkout whose files have just been moved on without them. */
    void apply(BranchMoveJournal journal) throws IOException {
        for (String path : replaced()) {
            if (!fingerprint(journal.own(""), path).equals(fingerprints.get(path))) {
                throw SafeFiles.changed(git.dir().resolve(path));
            }
        }
        Index index = new Index(git);
        index.remove(paths);
        index.put(entries(staged));
        try (GitCopies copies = new GitCopies(git, Index.entriesOf(git, to, paths))) {
            for (String path : paths) {
                if (FileTree.isLeaf(git.dir(), path)
                        && !SafeFiles.delete(git.dir().resolve(path), copies.proof(path))) {
                    throw SafeFiles.changed(git.dir().resolve(path));
                }
            }
        }
        List<Index.Entry> files = entries(onDisk);
        new Index(scratchGit).put(files);
        new Index(scratchGit).checkOut(files.stream().map(Index.Entry::path).toList());
        for (String path : untracked) {
            if (!SafeFiles.copyOver(
                    git.dir().resolve(path), Proof.NONE, journal.own(path), FileTree.parent(journal.own("")))) {
                throw SafeFiles.changed(git.dir().resolve(path));
            }
        }
        for (String path : replaced()) {
            Path file = git.dir().resolve(path);
            if (FileTree.isFile(journal.own(path))
                    && FileTree.isFile(file)
                    && Files.isExecutable(file) == Files.isExecutable(journal.own(path))) {
                Files.setPosixFilePermissions(file, Files.getPosixFilePermissions(journal.own(path)));
            }
        }
    }

    /** Deletes the originals whose every byte went into the merge, once its result is on disk. */
    void dropOriginals(Path originals) throws IOException {
        for (String path : paths) {
            FileTree.force(git.dir().resolve(path));
        }
        try (GitCopies copies = new GitCopies(scratchGit, originals, captured)) {
            for (String path : FileTree.paths(originals)) {
                SafeFiles.delete(
                        originals.resolve(path),
                        copies.proof(path).or(Proof.copiedTo(git.dir().resolve(path))));
            }
        }
    }

    private List<Index.Entry> entries(String tree) {
        return Index.entriesOf(scratchGit, tree, paths);
    }
}
