package dev.sprig.cli.ship;

import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.ship.ConflictForecast;
import java.util.List;

public final class ConflictsCommand extends Command {
    @Override
    public Result run(Invocation call) {
        record Row(String task, String with, boolean base, String repo, List<String> files) {}
        record Forecast(List<Row> conflicts) {}
        List<Row> rows = ConflictForecast.in(call.opened()).stream()
                .map(it -> new Row(it.task(), it.other(), it.base(), it.repo(), it.files()))
                .toList();
        StringBuilder text =
                new StringBuilder(rows.isEmpty() ? "No task conflicts with another, or with its base." : "");
        for (Row row : rows) {
            String where = row.repo.equals(call.opened().repo()) ? "" : ", in " + row.repo;
            text.append(row.task + " and " + (row.base ? "its base " : "") + row.with + where + "\n");
            row.files.forEach(file -> text.append("  " + file + "\n"));
        }
        return Result.of(new Forecast(rows), text.toString());
    }
}
