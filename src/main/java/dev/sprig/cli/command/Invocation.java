package dev.sprig.cli.command;

import dev.sprig.agent.profile.Profiles;
import dev.sprig.cli.term.Colours;
import dev.sprig.cli.term.Table;
import dev.sprig.cli.term.Terminal;
import dev.sprig.config.trust.Trust;
import dev.sprig.host.Host;
import dev.sprig.host.Launch;
import dev.sprig.host.Plan;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.SafeFiles;
import dev.sprig.host.file.TextFile;
import dev.sprig.host.text.ShellWords;
import dev.sprig.project.Discovery;
import dev.sprig.project.Project;
import dev.sprig.task.OpenProject;
import dev.sprig.task.TaskRegistry;
import dev.sprig.task.event.LifecycleJobs;
import dev.sprig.task.find.TaskLookup;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run of a command: where it stands, its global options and its terminal. The project is opened on first use. */
public final class Invocation {
    private Host host;
    private final Terminal terminal;
    private final Launcher launcher;
    private final Globals globals;
    private final List<String> trailing;
    private @Nullable Project project;
    private @Nullable OpenProject opened;

    public Invocation(Host host, Terminal terminal, Launcher launcher, Globals globals, List<String> trailing) {
        this.host = host;
        this.terminal = terminal;
        this.launcher = launcher;
        this.globals = globals;
        this.trailing = trailing;
    }

    public Host host() {
        return host;
    }

    public Terminal terminal() {
        return terminal;
    }

    public Launcher launcher() {
        return launcher;
    }

    /** What followed {@code --}. */
    public List<String> trailing() {
        return trailing;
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

    /** The same call, knowing nothing of the project yet. */
    public Invocation afresh() {
        return new Invocation(host, terminal, launcher, globals, trailing);
    }

    /** Goes on as if started in another folder. */
    public void moveTo(Path dir) {
        host = host.in(dir);
        project = null;
        opened = null;
    }

    /** For a command that is about one repository: in a workspace's task, the one that the user stands in. */
    public Invocation inRepository() {
        if (project().isWorkspace()) {
            if (Stream.iterate(
                            host.cwd(),
                            dir -> dir != null && !dir.equals(project().here()),
                            Path::getParent)
                    .noneMatch(dir -> FileTree.exists(dir.resolve(".git")))) {
                throw Command.usage(
                        "this command is for one repository, and " + host.cwd() + " is in a workspace",
                        "Go into one, or name it with -C.");
            }
            project = Discovery.repository(host, Map.of());
            opened = null;
        }
        return this;
    }

    /** Outside any project, takes the current folder as a workspace. */
    public Invocation inFolder() {
        if (!isInProject()) {
            project = Discovery.folder(host);
        }
        return this;
    }

    public boolean isInProject() {
        try {
            project();
            return true;
        } catch (SprigException e) {
            if (e.code().equals("no-project")) {
                return false;
            }
            throw e;
        }
    }

    /** Has the user's shell go to a folder. Returns whether it will. */
    public boolean changeFolder(Path folder) {
        if (launcher.cdFile().isEmpty()) {
            note("Your shell stays where it is. To let sprig move it, add to your shell's startup file: "
                    + (String.valueOf(host.env().get("SHELL")).endsWith("fish")
                            ? "sprig shell-init fish | source"
                            : "eval \"$(sprig shell-init "
                                    + (String.valueOf(host.env().get("SHELL")).endsWith("zsh") ? "zsh" : "bash")
                                    + ")\""));
            return false;
        }
        Path file = Path.of(launcher.cdFile());
        SafeFiles.edit(file, TextFile.open(file), folder.toString());
        return true;
    }

    /** Takes the user's shell out of a folder that this command has removed. */
    public void leaveIfRemoved(Path start) {
        if (project != null && !Files.isDirectory(start)) {
            if (launcher.cdFile().isEmpty()) {
                note("The folder that you are in is gone: cd "
                        + ShellWords.quote(project.home().toString()));
            } else {
                changeFolder(project.home());
            }
        }
    }

    /** Where the command runs, or its project if it has removed that folder. */
    public Path lastingFolder() {
        return project == null || Files.isDirectory(host.cwd()) ? host.cwd() : project.home();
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
        if (project == null) {
            project = Discovery.find(host);
        }
        return project;
    }

    public OpenProject opened() {
        if (opened == null) {
            opened = new OpenProject(project(), prompt());
        }
        return opened;
    }

    public Trust.Prompt prompt() {
        return new ApprovalPrompt(host, host.reporter().canAsk() && !isDryRun());
    }

    public TaskRegistry tasks() {
        return opened().tasks();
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
        return isJson() ? "" : table.render(terminal.width(host), colours(), terminal.censor());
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
        return Result.printed(host.child(launch.dir(), launch.argv())
                .env(launch.env())
                .stoppable(null)
                .inherit()
                .status());
    }
}
