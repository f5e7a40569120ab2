package dev.sprig.cli.project;

import dev.sprig.cli.command.Arg;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.cli.term.Table;
import dev.sprig.repos.Audit;
import java.time.Duration;
import java.util.List;

public final class ReposAuditCommand extends Command {
    private final Arg<Duration> stale =
            syntax.duration("--stale", "A branch is stale after this long without a commit. Default: 90d.");

    @Override
    public Result run(Invocation call) {
        record Report(List<Audit.Remark> findings) {}
        List<Audit.Remark> rows = Audit.of(call.locator().orFolder().opened(), stale.orElse(Duration.ofDays(90)));
        Table table = new Table("NAME", "FINDING", "DETAIL").shrinkable("DETAIL");
        rows.forEach(remark -> table.row(remark.name(), remark.kind().key().replace('-', ' '), remark.detail()));
        return Result.of(new Report(rows), rows.isEmpty() ? "Nothing needs a look." : call.render(table));
    }
}
