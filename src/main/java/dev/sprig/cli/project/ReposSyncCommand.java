package dev.sprig.cli.project;

import dev.sprig.cli.command.Argument;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.cli.view.ItemReport;
import dev.sprig.host.text.Wording;
import dev.sprig.repos.Clone;
import dev.sprig.repos.CloneSync;
import dev.sprig.task.ItemResult;
import java.util.List;
import java.util.stream.Stream;

public final class ReposSyncCommand extends Command {
    private final Argument pattern = ReposListCommand.pattern(syntax);
    private final Argument rebase =
            syntax.flag("--rebase", "Where both sides have moved, put the clone's commits on top.");
    private final Argument prune =
            syntax.flag("--prune", "Move standing worktrees that are no longer declared to the trash.");
    private final Argument check = syntax.flag("--check", "Only fetch, and exit 1 if anything is out of line.");

    @Override
    public Result run(Invocation call) {
        List<Clone> clones = ReposListCommand.clones(call, pattern);
        List<ItemResult> attempts = new CloneSync(
                        call.opened(),
                        new CloneSync.Options(
                                rebase.isSet(), prune.isSet(), check.isSet() || call.isDryRun(), !call.isDryRun()))
                .run(clones);
        List<ItemResult> drift = attempts.stream()
                .filter(attempt -> !attempt.result().equals("unchanged"))
                .toList();
        if (call.isDryRun()) {
            return Result.planned(Stream.concat(
                            Stream.of("fetch " + Wording.count(clones.size(), "clone")),
                            drift.stream().map(attempt -> "see to " + attempt.name() + ": " + attempt.detail()))
                    .toList());
        }
        return ItemReport.of(call, null, "", attempts).failedIf(check.isSet() && !drift.isEmpty());
    }
}
