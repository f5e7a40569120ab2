package dev.sprig.cli;

import dev.sprig.agent.Profile;
import dev.sprig.agent.Profiles;
import dev.sprig.agent.RunRequest;
import dev.sprig.agent.Session;
import dev.sprig.config.Event;
import dev.sprig.config.Setting;
import dev.sprig.forge.Reference;
import dev.sprig.host.Launch;
import dev.sprig.host.Plan;
import dev.sprig.host.SprigException;
import dev.sprig.task.Creation;
import dev.sprig.task.Lifecycle;
import dev.sprig.task.Setup;
import dev.sprig.task.Source;
import dev.sprig.task.Task;
import dev.sprig.task.Tasks;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

final class RunCommand extends Command {
    private final Argument name = syntax.required("NAME", "A task, new or existing.");
    private final Argument prompt = syntax.optional("PROMPT", "What the agent is to do.");
    private final Argument promptOption =
            syntax.option("--prompt", "TEXT", "The same, for a prompt that looks like an option.");
    private final Argument promptFile =
            syntax.option("--prompt-file", "F", "Read the prompt from a file; - is standard input.");
    private final Argument agent =
            syntax.option("--agent", "A", "Default: `agent` in the configuration, else the first that is installed.");
    private final Argument model = syntax.option("--model", "M", "The agent's model.");
    private final Argument headless =
            syntax.flag("--headless", "Run without a terminal, and report what the agent did.");
    private final Argument resume = syntax.flag("--resume", "Go on with the task's last session.");
    private final CreationOptions options = CreationOptions.addTo(syntax);

    RunCommand() {
        syntax.trailing("Arguments after -- go to the agent.");
    }

    @Override
    Result run(Call call) {
        Optional<Result> planned = CreationOptions.cloneIfOutside(call, name.required());
        if (planned.isPresent()) {
            return planned.get();
        }
        Lifecycle lifecycle = call.lifecycle(options.noHooks());
        Optional<Task> existing = call.lookup().find(name.required()).map(Tasks::present);
        RunRequest asked = request(call);
        Creation creation =
                existing.isEmpty() && Reference.parse(name.required()).isPresent()
                        ? options.creation(call, name.required())
                        : null;
        RunRequest request = asked.after(
                creation != null
                        ? creation.prompt()
                        : existing.filter(found -> found.record().agent() == null)
                                .map(found -> Source.promptOf(call.tasks(), found))
                                .orElse(""));
        request.check(call.host());
        Session.requirePossible(existing, request);
        Setup setup = new Setup(lifecycle);
        boolean ready = existing.filter(setup::isDone).isPresent();
        List<Setting> settings = new ArrayList<>(Session.settings(lifecycle, request.profile()));
        settings.addAll(ready ? List.of() : setup.settings());
        call.tasks().trust().require(settings);

        Plan plan;
        Supplier<Task> task;
        if (existing.isPresent()) {
            options.requireFits(call.tasks(), existing.get());
            plan = ready ? new Plan(call.host()) : setup.plan(existing.get());
            task = () -> call.tasks().of(existing.get().worktree());
        } else {
            Creation made = creation != null ? creation : options.creation(call, name.required());
            plan = made.plan();
            task = made::task;
        }
        if (call.isDryRun()) {
            List<String> steps = new ArrayList<>(plan.descriptions());
            lifecycle.describe(Event.PRE_AGENT).ifPresent(steps::add);
            steps.add("start " + request.profile().name());
            return Result.planned(steps);
        }
        plan.run();
        if (task.get().record().unconfirmed()) {
            setup.plan(task.get()).run();
        }
        Session session = new Session(lifecycle, task.get(), request);
        return request.headless()
                ? RunReport.of(call, task.get(), request, session.headless())
                : interactive(call, lifecycle, task.get(), session, request);
    }

    private RunRequest request(Call call) {
        Argument.atMostOne(prompt, promptOption, promptFile);
        if (call.isJson() && !headless.isSet() && !call.isDryRun()) {
            throw SprigException.usage(
                    "usage", "an interactive agent prints no JSON", "Add --headless, or leave out --json.");
        }
        String text = promptFile
                .optional()
                .map(call::read)
                .or(prompt::optional)
                .or(promptOption::optional)
                .orElse("");
        Profile profile = new Profiles(call.host(), call.tasks().config()).choose(agent.value());
        return new RunRequest(profile, text, model.value(), headless.isSet(), resume.isSet(), call.trailing());
    }

    private Result interactive(Call call, Lifecycle lifecycle, Task task, Session session, RunRequest request) {
        boolean shell = request.profile().isShell();
        boolean fallback =
                shell && !agent.isSet() && call.tasks().config().text("agent").isEmpty();
        call.note(
                fallback
                        ? "No agent is installed (see `sprig agents`), so this is your shell in " + task.path()
                                + ". Leave it with `exit`."
                        : "Starting " + request.profile().name() + " in " + task.path());
        Launch launch = session.interactive(call.launcher().owner());
        if (!call.launcher().handsOver()) {
            Result result = call.handOver(launch);
            if (!shell) {
                Session.ended(lifecycle, call.tasks().of(task.worktree()), result.status());
            }
            return result;
        }
        // The launcher stays beside the agent only if there are jobs to run after it.
        boolean waits = !shell && !lifecycle.jobs(Event.POST_AGENT).isEmpty();
        boolean inputIsSpent = "-".equals(promptFile.value()) && call.terminal().isTerminal('2');
        call.launcher()
                .handOver(
                        call.host().env(),
                        launch,
                        inputIsSpent,
                        waits ? List.of(task.path().toString()) : List.of());
        return Result.printed(0);
    }
}
