package dev.sprig.task.status;

import static java.util.Objects.requireNonNull;

import dev.sprig.git.Branches;
import dev.sprig.git.Git;
import dev.sprig.git.History;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.text.Wording;
import dev.sprig.task.OpenProject;
import dev.sprig.task.TaskMember;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The branches that were worked on in a task before it switched to another, and that merging or removing it leaves behind. */
public final class LeftBranches {
    private LeftBranches() {}

    /** A warning for each that has work which neither the task nor its base has. */
    public static List<String> of(TaskMember member) {
        return of(member, new Branches(member.project().git()));
    }

    public static List<String> of(TaskMember member, Branches branches) {
        OpenProject opened = member.opened();
        Git git = member.project().git();
        List<String> others = branches.localNames().stream()
                .filter(name -> !name.equals(member.task().branch())
                        && !opened.branches().isLongLived(name))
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
                        && opened.tasks().holderOf(name).isEmpty()
                        && (head == null || !new History(git).reaches(head, requireNonNull(branches.local(name)))))
                .toList();
        List<String> warnings = new ArrayList<>();
        List<BranchStanding> progress = left.isEmpty()
                ? List.of()
                : new BranchAnalyser(opened).ofBranches(left, opened.branches().baseName(member.task()));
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
