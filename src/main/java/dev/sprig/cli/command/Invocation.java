package dev.sprig.cli.command;

import dev.sprig.agent.profile.Profiles;
import dev.sprig.cli.term.Colours;
import dev.sprig.cli.term.Table;
import dev.sprig.cli.term.Terminal;
import dev.sprig.config.trust.Trust;
import dev.sprig.host.Child;
import dev.sprig.host.Host;
import dev.sprig.host.Launch;
import dev.sprig.host.Plan;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.TextFile;
import dev.sprig.project.Project;
import dev.sprig.task.OpenProject;
import dev.sprig.task.Task;
import dev.sprig.task.TaskRegistry;
import dev.sprig.task.event.LifecycleJobs;
import dev.sprig.task.find.TaskLookup;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;

/**
 * One run of a command: where it stands, its global options and its terminal.
 *
 * @param trailing what followed {@code --}
 */
public record Invocation(
        Host host,
        Terminal terminal,
        Launcher launcher,
        ShellLink shell,
        Globals globals,
        List<String> trailing,
        ProjectLocator locator) {
    public static Invocation of(
            Host host, Terminal terminal, Launcher launcher, ShellLink shell, Globals globals, List<String> trailing) {
        Trust.Prompt prompt = new ApprovalPrompt(
                host, !globals.dryRun().isSet() && host.reporter().canAsk());
        return new Invocation(
                host, terminal, launcher, shell, globals, trailing, new ProjectLocator(host, prompt, null));
    }

    public boolean isDryRun() {
        return globals.dryRun().isSet();
    }

    public boolean isJson() {
        return globals.json().isSet();
    }

    public boolean isConsenting() {
        return globals.yes().isSet();
    }

    /** The same call as if started in that folder, knowing nothing of its project yet. */
    public Invocation in(Path dir) {
        Invocation moved = of(host.in(dir), terminal, launcher, shell, globals, trailing);
        if (!host.cwd().equals(shell.folder())) {
            moved.addressHints();
        }
        return moved;
    }

    /** After {@code -C}: hints name where the command runs, or its project if it has removed that folder. */
    public void addressHints() {
        terminal.messages()
                .addressHintsTo(() -> locator.found() == null || Files.isDirectory(host.cwd())
                        ? host.cwd()
                        : project().home());
    }

    /** The text of a file that an option names; - is standard input. */
    public String read(String written) {
        if (written.equals("-")) {
            return TextFile.read(terminal.in(), "standard input");
        }
        Path file = host.env().resolve(host.cwd(), written);
        if (!Files.exists(file)) {
            throw Command.usage("the file " + file + " does not exist", "Check the path.");
        }
        return TextFile.read(file);
    }

    public Project project() {
        return locator.project();
    }

    public OpenProject opened() {
        return locator.opened();
    }

    public TaskRegistry tasks() {
        return opened().tasks();
    }

    /** Every task but the main checkout. */
    public List<Task> withoutMain() {
        return tasks().all().stream().filter(task -> !task.main()).toList();
    }

    public Profiles profiles() {
        return new Profiles(host, opened().config());
    }

    public TaskLookup lookup() {
        return new TaskLookup(opened());
    }

    public LifecycleJobs lifecycle(Arg<?> noHooks) {
        return new LifecycleJobs(opened(), !noHooks.isSet());
    }

    /** Runs the plan and words its outcome; in a dry run, shows it instead. */
    public Result perform(Plan plan, Supplier<Result> outcome) {
        if (isDryRun()) {
            return Result.planned(plan.descriptions());
        }
        plan.run();
        try {
            return outcome.get();
        } catch (UncheckedIOException e) {
            throw SprigException.of(e).about("the command has run, but its result cannot be shown");
        }
    }

    /** Returns if {@code --yes} was given or the user agrees. */
    public void requireConsent(String question) {
        if (globals.yes().isSet() || isDryRun()) {
            return;
        } else if (!host.reporter().canAsk()) {
            throw SprigException.refused(
                    "not-confirmed", "there is no terminal to ask: " + question, "Add --yes to go ahead.");
        } else if (!host.confirm(question)) {
            throw declined();
        }
    }

    public static SprigException declined() {
        return SprigException.refused("not-confirmed", "nothing was changed", "");
    }

    /** Shows the failures, if there are any, and marks the result with the first. */
    public Result fail(Result result, List<SprigException> failures) {
        failures.forEach(terminal.messages()::error);
        return failures.isEmpty() ? result : new Result(result.json(), result.text(), 1, false, failures.get(0));
    }

    /** Prints a part of the result at once, unless that is to be JSON. */
    public void show(String text) {
        terminal.print(isJson() ? "" : text);
    }

    public void note(String message) {
        host.reporter().note(message);
    }

    public Colours colours() {
        return terminal.colours('1');
    }

    public String render(Table table) {
        return isJson() ? "" : table.render(terminal.width('1'), colours(), terminal.censor());
    }

    /** A path for a table. */
    public String shown(Path path) {
        Path home = host.env().home();
        return path.startsWith(home) && home.getNameCount() > 0 && !path.equals(home)
                ? "~/" + home.relativize(path)
                : path.toString();
    }

    /** Gives the terminal to a program, whose exit status becomes sprig's. */
    public Result handOver(Launch launch) {
        if (launcher.handsOver()) {
            launcher.handOver(host.env(), launch, false, List.of());
            return Result.printed(0);
        }
        Child child = host.child(launch.dir(), launch.argv()).env(launch.env());
        return Result.printed(child.stoppable(null).inherit().status());
    }
}
