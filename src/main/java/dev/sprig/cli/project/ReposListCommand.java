package dev.sprig.cli.project;

import static java.util.Objects.requireNonNullElse;

import dev.sprig.cli.command.Arg;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.NamePattern;
import dev.sprig.cli.command.Result;
import dev.sprig.cli.command.Syntax;
import dev.sprig.cli.term.Table;
import dev.sprig.cli.view.TaskJson;
import dev.sprig.cli.view.TaskTable;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.text.Wording;
import dev.sprig.repos.Clone;
import dev.sprig.repos.CloneStatus;
import dev.sprig.task.OpenProject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

public final class ReposListCommand extends Command {
    record Row(
            String name,
            Path path,
            @Nullable String branch,
            @Nullable String upstream,
            int ahead,
            int behind,
            int changes,
            @Nullable String problem) {}

    record Listed(List<Row> repos) {}

    private final Arg<NamePattern> pattern = pattern(syntax);

    static Arg<NamePattern> pattern(Syntax syntax) {
        return syntax.pattern("Only repositories with this in their name; * stands for any text.");
    }

    static List<Clone> clones(OpenProject folder, Arg<NamePattern> pattern) {
        List<Clone> clones = Clone.of(folder).stream()
                .filter(clone -> pattern.orElse(NamePattern.ANY).fits(clone.name()))
                .toList();
        if (clones.isEmpty()) {
            String like = pattern.isSet() ? "like '" + pattern.required().text() + "' " : "";
            throw SprigException.failed(
                    "no-repo",
                    "there is no repository " + like + "below "
                            + folder.project().root(),
                    "Go to a folder of clones, or name one with -C DIR.");
        }
        return clones;
    }

    @Override
    public Result run(Invocation call) {
        List<Row> rows = new ArrayList<>();
        Table table = new Table("REPO", "BRANCH", "CHANGES", "UPSTREAM", "NOTE");
        for (CloneStatus status :
                CloneStatus.of(call.host(), clones(call.locator().orFolder().opened(), pattern))) {
            rows.add(new Row(
                    status.repo().name(),
                    status.repo().entry().path(),
                    status.branch(),
                    status.upstream(),
                    status.ahead(),
                    status.behind(),
                    status.changes(),
                    TaskJson.orNull(status.problem())));
            boolean known = status.problem().isEmpty();
            table.row(
                    status.repo().name(),
                    known ? requireNonNullElse(status.branch(), "(detached)") : "",
                    status.changes() == 0 ? "" : Wording.count(status.changes(), "file"),
                    known && status.upstream() == null ? "none" : TaskTable.distance(status.ahead(), status.behind()),
                    status.problem());
        }
        return Result.of(new Listed(rows), call.render(table));
    }
}
