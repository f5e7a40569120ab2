package dev.sprig.cli.hook;

import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.config.ConfigFiles;
import dev.sprig.config.TomlFile;
import dev.sprig.hook.migrate.HookImport;
import dev.sprig.host.text.Wording;
import java.nio.file.Path;
import java.util.List;

public final class HooksImportCommand extends Command {
    @Override
    public Result run(Invocation call) {
        Path checkout = call.locator().repository().project().checkout();
        Path file = checkout.resolve(ConfigFiles.SHARED);
        HookImport found = new HookImport(checkout, ConfigFiles.committed(checkout));
        List<String> names = found.jobs().stream()
                .map(job -> job.event().key() + "." + job.name())
                .toList();
        record Imported(boolean dryRun, Path path, List<String> imported, List<String> leftOut) {}
        StringBuilder text = new StringBuilder();
        if (names.isEmpty()) {
            text.append("There are no new jobs to import.\n");
        } else if (call.isDryRun()) {
            text.append("Would add to " + file + ":\n" + found.toml() + "\n");
        } else {
            TomlFile.append(file, found.toml());
            text.append(
                    "Added " + Wording.count(names.size(), "job") + " to " + file + ". Approve with `sprig trust`.\n");
        }
        if (!found.leftOut().isEmpty()) {
            text.append("Not carried over:\n  " + String.join("\n  ", found.leftOut()) + "\n");
        }
        found.farewells().forEach(farewell -> text.append("So that no job runs twice, " + farewell + ".\n"));
        return Result.of(new Imported(call.isDryRun(), file, names, found.leftOut()), text.toString());
    }
}
