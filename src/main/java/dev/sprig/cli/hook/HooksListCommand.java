package dev.sprig.cli.hook;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.cli.term.Table;
import dev.sprig.config.Config;
import dev.sprig.config.Event;
import dev.sprig.config.Job;
import dev.sprig.config.Setting;
import dev.sprig.hook.install.Shims;
import dev.sprig.host.text.Json;
import dev.sprig.task.OpenProject;
import dev.sprig.task.event.GitHook;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

public final class HooksListCommand extends Command {
    @Override
    public Result run(Invocation call) {
        OpenProject opened = GitHook.open(call.inRepository().project(), call.prompt());
        Config config = opened.config();
        Map<Event, Shims.State> states =
                new Shims(call.project()).states(call.project().checkout());
        List<Setting> pending = opened.trust().pending(config.under("hooks"));
        ObjectNode json = Json.object();
        ArrayNode events = json.putArray("events");
        Table table = new Table("EVENT", "JOB", "HOOK", "NOTE");
        boolean any = false;
        for (Event event : Event.values()) {
            Shims.State state = states.get(event);
            String hook = state == null ? null : state.name().toLowerCase(Locale.ROOT);
            ArrayNode jobs = events.addObject()
                    .put("event", event.key())
                    .put("hook", hook)
                    .putArray("jobs");
            for (Job job : Job.of(config, event, call.host().env())) {
                boolean approved = !pending.contains(job.setting());
                jobs.addObject()
                        .put("name", job.name())
                        .put("origin", job.setting().origin())
                        .put("approved", approved)
                        .put("off", job.isOff());
                table.row(
                        event.key(),
                        job.name(),
                        requireNonNullElse(hook, ""),
                        job.isOff() ? "off" : !approved ? "run `sprig trust`" : remedy(state));
                any = true;
            }
        }
        boolean installed = states.containsValue(Shims.State.INSTALLED) || states.containsValue(Shims.State.CHAINED);
        return Result.of(
                json,
                any
                        ? call.render(table)
                        : "There are no jobs. The git hooks are " + (installed ? "" : "not ") + "installed.");
    }

    private static String remedy(Shims.@Nullable State state) {
        return state == Shims.State.ABSENT || state == Shims.State.FOREIGN
                ? "does not run; see `sprig hooks install`"
                : "";
    }
}
