package dev.sprig.task.setup;

import dev.sprig.provision.generate.WorkspaceTaskFiles;
import dev.sprig.task.OpenProject;
import dev.sprig.task.Task;
import dev.sprig.task.TaskMember;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Writes the files of a workspace's task that follow from which repositories it has. */
public final class WorkspaceFiles {
    private WorkspaceFiles() {}

    public static void write(OpenProject opened, Task task) {
        List<TaskMember> members = opened.tasks().members(task);
        Map<String, String> placed =
                new HashMap<>(opened.tasks().reload(task).record().placed());
        List<WorkspaceTaskFiles.Part> parts = members.stream()
                .filter(member -> !member.worktree().isMissing())
                .map(member -> new WorkspaceTaskFiles.Part(
                        member.repo(),
                        member.project(),
                        member.opened().config(),
                        member.opened().context(member.task())))
                .toList();
        new WorkspaceTaskFiles(opened.project(), opened.config(), opened.context(task), parts, placed).write();
        opened.store().setPlaced(task, placed);
        opened.store()
                .setRepos(
                        task,
                        opened.tasks().members(task).stream()
                                .map(TaskMember::repo)
                                .toList());
    }
}
