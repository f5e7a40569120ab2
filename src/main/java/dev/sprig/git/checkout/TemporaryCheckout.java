package dev.sprig.git.checkout;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.git.Branches;
import dev.sprig.git.Git;
import dev.sprig.git.Head;
import dev.sprig.git.History;
import dev.sprig.git.Index;
import dev.sprig.git.Worktree;
import dev.sprig.host.Processes;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.OwnFiles;
import dev.sprig.host.file.RecordFile;
import dev.sprig.host.text.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Has a worktree show another commit for a while, with its dependencies and env files. Its branch does not move. */
public record TemporaryCheckout(Git repository, Path commonDir, Worktree worktree) implements AutoCloseable {
    private static RecordFile file(Path gitDir) {
        return Worktree.temporaryCheckout(gitDir);
    }

    public static boolean existsIn(Path gitDir) {
        return FileTree.exists(file(gitDir).path());
    }

    public void goTo(String commit) throws IOException {
        String head = requireNonNull(worktree.head());
        file(worktree.gitDir())
                .update(record -> Processes.Id.of(ProcessHandle.current())
                        .writeTo(record)
                        .put("branch", worktree.branch())
                        .put("from", head)
                        .put("to", commit));
        git().run("update-ref", "--no-deref", "-m", "sprig: check a merge", "HEAD", head, head);
        new BranchMove(repository, commonDir, worktree, "HEAD", head, commit)
                .run(BranchMove.Edits.REFUSE, "sprig: check a merge");
    }

    /** Brings back a worktree whose sprig was killed on the way. */
    public void recover() throws IOException {
        if (existsIn(worktree.gitDir())
                && (FileTree.exists(abandoned())
                        || !Processes.Id.from(file(worktree.gitDir()).read().orElseGet(Json::object))
                                .isRunning())) {
            Index.dropAbandonedLocks(git(), worktree.gitDir());
            close();
        }
    }

    @Override
    public void close() throws IOException {
        try {
            OwnFiles.delete(abandoned());
            goBack();
        } catch (IOException | RuntimeException e) {
            BranchMoveJournal.abandon(abandoned());
            throw SprigException.failed(
                    "interrupted",
                    worktree.path() + " is not back on its branch: "
                            + SprigException.of(e).getMessage(),
                    "Nothing is lost. Fix the cause, and run `sprig doctor --fix`.");
        }
    }

    private Path abandoned() {
        return worktree.gitDir().resolve("sprig/detour." + BranchMoveJournal.ABANDONED);
    }

    private void goBack() throws IOException {
        Optional<ObjectNode> record = file(worktree.gitDir()).read();
        if (record.isPresent()) {
            Head head = new Head.Reader(git(), commonDir).of(worktree.gitDir());
            String branch = record.get().path("branch").textValue();
            String from = record.get().path("from").asText();
            String back = branch == null
                    ? from
                    : requireNonNullElse(new History(git()).resolve(Branches.LOCAL + branch), from);
            boolean asLeft = List.of(from, back, record.get().path("to").asText())
                    .contains(requireNonNullElse(head.commit(), ""));
            if (head.branch() == null && asLeft) {
                BranchMove branchMove = new BranchMove(repository, commonDir, worktree, "HEAD", head.commit(), back);
                branchMove.run(
                        branchMove.canCarry() ? BranchMove.Edits.CARRY : BranchMove.Edits.SET_ASIDE,
                        "sprig: back from checking a merge");
                if (branch != null) {
                    git().run("symbolic-ref", "HEAD", Branches.LOCAL + branch);
                }
            } else if (head.branch() == null) {
                git().host()
                        .reporter()
                        .warn(worktree.path()
                                + " got a commit while a merge was checked there, so it stays on a detached HEAD");
            }
        }
        file(worktree.gitDir()).delete();
    }

    private Git git() {
        return repository.at(worktree.path());
    }
}
