package dev.sprig.task.status;

import static java.util.Objects.requireNonNull;

import dev.sprig.git.Branches;
import dev.sprig.git.Git;
import dev.sprig.git.History;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.text.Wording;
import dev.sprig.task.Member;
import dev.sprig.task.Tasks;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The branches that were worked on in a task before it switched to another, and that merging or removing it leaves behind. */
public final class LeftBranches {
    private LeftBranches() {}

    /** A warning for each that has work which neither the task nor its base has. */
    public static List<String> of(Member member) {
        return of(member, new Branches(member.project().git()));
    }

    public static List<String> of(Member member, Branches branches) {
        Tasks tasks = member.tasks();
        Git git = member.project().git();
        List<String> others = branches.localNames().stream()
                .filter(name -> !name.equals(member.task().branch()) && !tasks.isLasting(name))
                .toList();
        Set<String> visited = new HashSet<>(
                others.isEmpty()
                        ? List.of()
                        : new History(git)
                                .madeOn("worktrees/"
                                        + FileTree.name(member.worktree().gitDir()) + "/HEAD"));
        String head = member.worktree().head();
        List<String> left = others.stream()
                .filter(name -> visited.contains(branches.local(name))
                        && tasks.holderOf(name).isEmpty()
                        && (head == null || !new History(git).reaches(head, requireNonNull(branches.local(name)))))
                .toList();
        List<String> warnings = new ArrayList<>();
        List<Progress> progress =
                left.isEmpty() ? List.of() : new Survey(tasks).ofBranches(left, tasks.baseName(member.task()));
        for (int i = 0; i < left.size(); i++) {
            if (progress.get(i).hasUnmergedWork()) {
                warnings.add(
                        "the branch " + left.get(i) + " was worked on in " + member.label() + " too, and stays with "
                                + Wording.count(progress.get(i).comparison().ahead(), "unmerged commit"));
            }
        }
        return warnings;
    }
}
