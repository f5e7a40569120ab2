package dev.sprig.cli.project;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.cli.command.Argument;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.cli.term.Table;
import dev.sprig.host.text.Json;
import dev.sprig.repos.Audit;
import java.time.Duration;

public final class ReposAuditCommand extends Command {
    private final Argument stale =
            syntax.option("--stale", "TIME", "A branch is stale after this long without a commit. Default: 90d.");

    @Override
    public Result run(Invocation call) {
        ObjectNode json = Json.object();
        ArrayNode rows = json.putArray("findings");
        Table table = new Table("NAME", "FINDING", "DETAIL").shrinkable("DETAIL");
        for (Audit.Remark remark :
                Audit.of(call.inFolder().opened(), stale.duration().orElse(Duration.ofDays(90)))) {
            rows.addObject()
                    .put("kind", remark.kind())
                    .put("name", remark.name())
                    .put("detail", remark.detail());
            table.row(remark.name(), remark.kind().replace('-', ' '), remark.detail());
        }
        return Result.of(json, rows.isEmpty() ? "Nothing needs a look." : call.render(table));
    }
}
