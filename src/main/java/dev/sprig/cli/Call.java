package dev.sprig.cli;

import dev.sprig.config.Trust;
import dev.sprig.host.Host;
import dev.sprig.host.Launch;
import dev.sprig.host.Plan;
import dev.sprig.host.SprigException;
import dev.sprig.project.Discovery;
import dev.sprig.project.Project;
import dev.sprig.task.Lifecycle;
import dev.sprig.task.TaskLookup;
import dev.sprig.task.Tasks;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One run of a command: where it stands, its global options and its terminal. The project is opened on first use. */
final class Call {
    private final Host host;
    private final Terminal terminal;
    private final Launcher launcher;
    private final Globals globals;
    private final List<String> trailing;
    private @Nullable Project project;
    private @Nullable Tasks tasks;

    Call(Host host, Terminal terminal, Launcher launcher, Globals globals, List<String> trailing) {
        this.host = host;
        this.terminal = terminal;
        this.launcher = launcher;
        this.globals = globals;
        this.trailing = trailing;
    }

    Host host() {
        return host;
    }

    Terminal terminal() {
        return terminal;
    }

    Launcher launcher() {
        return launcher;
    }

    /** What followed {@code --}. */
    List<String> trailing() {
        return trailing;
    }

    boolean isDryRun() {
        return globals.dryRun().isSet();
    }

    boolean isJson() {
        return globals.json().isSet();
    }

    Project project() {
        if (project == null) {
            project = Discovery.find(host);
        }
        return project;
    }

    Tasks tasks() {
        if (tasks == null) {
            tasks = new Tasks(project(), prompt());
        }
        return tasks;
    }

    Trust.Prompt prompt() {
        return new Approval(host, host.reporter().canAsk() && !isDryRun());
    }

    TaskLookup lookup() {
        return new TaskLookup(tasks());
    }

    Lifecycle lifecycle(Argument noHooks) {
        return new Lifecycle(tasks(), !noHooks.isSet());
    }

    /** Runs the plan and words its outcome; in a dry run, shows it instead. */
    Result perform(Plan plan, Supplier<Result> outcome) {
        if (isDryRun()) {
            return Result.planned(plan.descriptions());
        }
        plan.run();
        return outcome.get();
    }

    /** Returns if {@code --yes} was given or the user agrees. */
    void requireConsent(String question) {
        if (globals.yes().isSet() || isDryRun()) {
            return;
        } else if (!host.reporter().canAsk()) {
            throw SprigException.refused(
                    "not-confirmed", "there is no terminal to ask: " + question, "Add --yes to go ahead.");
        } else if (!host.confirm(question)) {
            throw SprigException.refused("not-confirmed", "nothing was changed", "");
        }
    }

    void note(String message) {
        host.reporter().note(message);
    }

    Colours colours() {
        return terminal.colours('1');
    }

    String render(Table table) {
        return isJson() ? "" : table.render(terminal.width(host), colours());
    }

    /** A path for a table. */
    String shown(Path path) {
        Path home = host.env().home();
        return path.startsWith(home) && home.getNameCount() > 0 && !path.equals(home)
                ? "~/" + home.relativize(path)
                : path.toString();
    }

    /** Gives the terminal to a program, whose exit status becomes sprig's. */
    Result handOver(Launch launch) {
        if (launcher.handsOver()) {
            launcher.handOver(host.env(), launch, false, List.of());
            return Result.printed(0);
        }
        return Result.printed(host.child(launch.dir(), launch.argv())
                .env(launch.env())
                .stoppable(null)
                .inherit()
                .status());
    }
}
