package dev.sprig.cli;

import dev.sprig.host.Json;
import dev.sprig.task.Initialisation;
import java.nio.file.Path;
import java.util.List;

final class InitCommand extends Command {
    @Override
    Result run(Call call) {
        Initialisation init = new Initialisation(call.tasks(), call.launcher().path());
        return call.perform(init.plan(), () -> {
            HooksInstallCommand.warnOfForeign(call);
            List<String> written = init.written().stream().map(Path::toString).toList();
            StringBuilder text = new StringBuilder();
            written.forEach(file -> text.append("Wrote " + file + "\n"));
            text.append(init.installsHooks() ? "Installed the git hooks.\n" : "");
            text.append(written.isEmpty() ? "Start" : "Commit that, then start")
                    .append(" a task: sprig run NAME \"What to do\"");
            return Result.of(
                    Json.object().put("hooksInstalled", init.installsHooks()).set("written", Json.array(written)),
                    text.toString());
        });
    }
}
