package dev.sprig.cli;

import dev.sprig.cli.agent.AgentExitCommand;
import dev.sprig.cli.agent.AgentRunCommand;
import dev.sprig.cli.agent.AgentWaitingCommand;
import dev.sprig.cli.agent.AgentWorktreeCommand;
import dev.sprig.cli.agent.AgentsCommand;
import dev.sprig.cli.agent.AgentsIntegrateCommand;
import dev.sprig.cli.agent.AttachCommand;
import dev.sprig.cli.agent.LogsCommand;
import dev.sprig.cli.agent.RunCommand;
import dev.sprig.cli.agent.StopCommand;
import dev.sprig.cli.agent.WaitCommand;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.hook.HooksImportCommand;
import dev.sprig.cli.hook.HooksInstallCommand;
import dev.sprig.cli.hook.HooksListCommand;
import dev.sprig.cli.hook.HooksRunCommand;
import dev.sprig.cli.hook.HooksUninstallCommand;
import dev.sprig.cli.project.AgentsMdCommand;
import dev.sprig.cli.project.AssembleCommand;
import dev.sprig.cli.project.CloneCommand;
import dev.sprig.cli.project.ConfigCommand;
import dev.sprig.cli.project.ConvertCommand;
import dev.sprig.cli.project.DoctorCommand;
import dev.sprig.cli.project.InitCommand;
import dev.sprig.cli.project.ReposAuditCommand;
import dev.sprig.cli.project.ReposCleanCommand;
import dev.sprig.cli.project.ReposListCommand;
import dev.sprig.cli.project.ReposSyncCommand;
import dev.sprig.cli.project.ShellInitCommand;
import dev.sprig.cli.project.TrustCommand;
import dev.sprig.cli.ship.CommitCommand;
import dev.sprig.cli.ship.ConflictsCommand;
import dev.sprig.cli.ship.DiffCommand;
import dev.sprig.cli.ship.MergeCommand;
import dev.sprig.cli.ship.PushCommand;
import dev.sprig.cli.ship.ReleaseNotesCommand;
import dev.sprig.cli.ship.ReleasePromoteCommand;
import dev.sprig.cli.ship.ReleasePropagateCommand;
import dev.sprig.cli.ship.ReleaseTagCommand;
import dev.sprig.cli.ship.SyncCommand;
import dev.sprig.cli.task.CdCommand;
import dev.sprig.cli.task.CleanCommand;
import dev.sprig.cli.task.ExecCommand;
import dev.sprig.cli.task.ListCommand;
import dev.sprig.cli.task.NewCommand;
import dev.sprig.cli.task.OpenCommand;
import dev.sprig.cli.task.OpenLinkCommand;
import dev.sprig.cli.task.PathCommand;
import dev.sprig.cli.task.RemoveCommand;
import dev.sprig.cli.task.RestoreCommand;
import dev.sprig.cli.task.SetupCommand;
import dev.sprig.cli.task.StatusCommand;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.text.Wording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The commands. Only the one that is called is ever constructed. */
enum CommandId {
    NEW(Group.TASKS, "new", "Create a task: branch, worktree, env files, ports, setup."),
    LIST(Group.TASKS, "list", "Show every task."),
    STATUS(Group.TASKS, "status", "Show one task with its files."),
    PATH(Group.TASKS, "path", "Print a task's folder."),
    CD(Group.TASKS, "cd", "Go to a task's folder; see shell-init."),
    OPEN(Group.TASKS, "open", "Open a task in an editor."),
    EXEC(Group.TASKS, "exec", "Run a command in a task, with the task's environment."),
    SETUP(Group.TASKS, "setup", "Set a task up again. Safe to repeat."),
    REMOVE(Group.TASKS, "remove", "Move tasks to the trash, where they stay for 14 days."),
    RESTORE(Group.TASKS, "restore", "Bring a task back from the trash, or list the trash."),
    CLEAN(Group.TASKS, "clean", "Clear away what is finished."),

    RUN(Group.AGENTS, "run", "Start an agent in a task, creating the task if need be."),
    LOGS(Group.AGENTS, "logs", "Show what a headless agent said and did."),
    WAIT(Group.AGENTS, "wait", "Wait for agents. Exits 0 only if they succeeded."),
    ATTACH(Group.AGENTS, "attach", "Join a task's window, or reopen its session."),
    STOP(Group.AGENTS, "stop", "End an agent with all that it started."),
    AGENTS(Group.AGENTS, "agents", "List the agents, and which are installed."),
    AGENTS_INTEGRATE(Group.AGENTS, "agents integrate", "Have sprig make the worktrees of `claude -w`."),
    MCP(Group.AGENTS, "mcp", "Serve tools by which one agent runs others."),

    DIFF(Group.SHIPPING, "diff", "Show all that a task has changed, committed or not."),
    COMMIT(Group.SHIPPING, "commit", "Commit in the task you are in."),
    SYNC(Group.SHIPPING, "sync", "Fetch, and rebase a task onto its base."),
    CONFLICTS(Group.SHIPPING, "conflicts", "Show which tasks will collide, and in which files."),
    PUSH(Group.SHIPPING, "push", "Push a task, and open a pull request if asked."),
    MERGE(Group.SHIPPING, "merge", "Run the gates, land tasks on their base, remove them."),
    RELEASE_NOTES(Group.SHIPPING, "release notes", "Write Markdown from the commits since the last tag."),
    RELEASE_TAG(Group.SHIPPING, "release tag", "Tag the next semantic version."),
    RELEASE_PROMOTE(Group.SHIPPING, "release promote", "Fast-forward the next branch up the chain."),
    RELEASE_PROPAGATE(Group.SHIPPING, "release propagate", "Fast-forward the branches down the chain."),
    INIT(Group.PROJECT, "init", "Write sprig.toml and AGENTS.md, and install the git hooks."),
    HOOKS_INSTALL(Group.PROJECT, "hooks install", "Install the git hooks, for all worktrees."),
    HOOKS_UNINSTALL(Group.PROJECT, "hooks uninstall", "Put git's hooks back as they were."),
    HOOKS_LIST(Group.PROJECT, "hooks list", "Show each event with its jobs."),
    HOOKS_RUN(Group.PROJECT, "hooks run", "Run an event's jobs now."),
    HOOKS_IMPORT(Group.PROJECT, "hooks import", "Turn lefthook's or husky's hooks into jobs."),
    TRUST(Group.PROJECT, "trust", "Review and approve what the repository wants to run."),
    AGENTS_MD(Group.PROJECT, "agents-md", "Refresh sprig's block in the repository's AGENTS.md."),
    CONFIG(Group.PROJECT, "config", "Show each setting in effect, and where it comes from."),

    DOCTOR(Group.PROJECT, "doctor", "Check the machine and the project, and repair what it can."),
    CLONE(Group.PROJECT, "clone", "Clone into the bare layout: a folder of worktrees."),
    CONVERT(Group.PROJECT, "convert", "Turn this clone into the bare layout."),
    REPOS_LIST(Group.PROJECT, "repos list", "Show each clone in a folder or workspace."),
    REPOS_SYNC(Group.PROJECT, "repos sync", "Clone, fetch and fast-forward them."),
    REPOS_CLEAN(Group.PROJECT, "repos clean", "Clear away their merged tasks and branches."),
    REPOS_AUDIT(Group.PROJECT, "repos audit", "Report stray folders, stale branches and unpushed work."),
    ASSEMBLE(Group.PROJECT, "assemble", "Lay the project's layers into a generated folder."),
    SHELL_INIT(Group.PROJECT, "shell-init", "Print the shell code for `sprig cd` and completion."),
    AGENT_RUN(Group.INTERNAL, "agent-run", "Be a background run."),
    AGENT_WAITING(Group.INTERNAL, "agent-waiting", "Run the agent-waiting jobs."),
    AGENT_WORKTREE(Group.INTERNAL, "agent-worktree", "Make or remove a worktree for an agent."),
    OPEN_LINK(Group.INTERNAL, "open-link", "Open a sprig:// link as a task."),
    AGENT_EXIT(Group.INTERNAL, "agent-exit", "Record the end of an interactive agent.");

    /** A heading in the help. Internal commands are called by sprig's own scripts. */
    enum Group {
        TASKS,
        AGENTS,
        SHIPPING,
        PROJECT,
        INTERNAL;

        String title() {
            return name().charAt(0) + name().substring(1).toLowerCase(Locale.ROOT);
        }
    }

    private final Group group;
    private final String words;
    private final String summary;

    CommandId(Group group, String words, String summary) {
        this.group = group;
        this.words = words;
        this.summary = summary;
    }

    Command create() {
        return switch (this) {
            case NEW -> new NewCommand();
            case LIST -> new ListCommand();
            case STATUS -> new StatusCommand();
            case CD -> new CdCommand();
            case DIFF -> new DiffCommand();
            case COMMIT -> new CommitCommand();
            case SYNC -> new SyncCommand();
            case CONFLICTS -> new ConflictsCommand();
            case PUSH -> new PushCommand();
            case MERGE -> new MergeCommand();
            case SHELL_INIT -> new ShellInitCommand();
            case LOGS -> new LogsCommand();
            case WAIT -> new WaitCommand();
            case ATTACH -> new AttachCommand();
            case STOP -> new StopCommand();
            case AGENTS_INTEGRATE -> new AgentsIntegrateCommand();
            case MCP -> new McpCommand();
            case AGENT_RUN -> new AgentRunCommand();
            case AGENT_WAITING -> new AgentWaitingCommand();
            case AGENT_WORKTREE -> new AgentWorktreeCommand();
            case DOCTOR -> new DoctorCommand();
            case CLONE -> new CloneCommand();
            case CONVERT -> new ConvertCommand();
            case REPOS_LIST -> new ReposListCommand();
            case REPOS_SYNC -> new ReposSyncCommand();
            case REPOS_CLEAN -> new ReposCleanCommand();
            case REPOS_AUDIT -> new ReposAuditCommand();
            case RELEASE_NOTES -> new ReleaseNotesCommand();
            case RELEASE_TAG -> new ReleaseTagCommand();
            case RELEASE_PROMOTE -> new ReleasePromoteCommand();
            case RELEASE_PROPAGATE -> new ReleasePropagateCommand();
            case ASSEMBLE -> new AssembleCommand();
            case OPEN_LINK -> new OpenLinkCommand();
            case PATH -> new PathCommand();
            case OPEN -> new OpenCommand();
            case EXEC -> new ExecCommand();
            case SETUP -> new SetupCommand();
            case REMOVE -> new RemoveCommand();
            case RESTORE -> new RestoreCommand();
            case CLEAN -> new CleanCommand();
            case RUN -> new RunCommand();
            case AGENTS -> new AgentsCommand();
            case INIT -> new InitCommand();
            case HOOKS_INSTALL -> new HooksInstallCommand();
            case HOOKS_UNINSTALL -> new HooksUninstallCommand();
            case HOOKS_LIST -> new HooksListCommand();
            case HOOKS_RUN -> new HooksRunCommand();
            case HOOKS_IMPORT -> new HooksImportCommand();
            case TRUST -> new TrustCommand();
            case AGENTS_MD -> new AgentsMdCommand();
            case CONFIG -> new ConfigCommand();
            case AGENT_EXIT -> new AgentExitCommand();
        };
    }

    Group group() {
        return group;
    }

    String words() {
        return words;
    }

    String summary() {
        return summary;
    }

    static List<CommandId> listed() {
        return Arrays.stream(values())
                .filter(verb -> verb.group != Group.INTERNAL)
                .toList();
    }

    /** The commands of two words that start with this one. */
    static List<CommandId> below(String word) {
        List<CommandId> below = new ArrayList<>();
        for (CommandId verb : values()) {
            if (verb.words.startsWith(word + " ")) {
                below.add(verb);
            }
        }
        return below;
    }

    static Optional<CommandId> find(String words) {
        for (CommandId verb : values()) {
            if (verb.words.equals(words)) {
                return Optional.of(verb);
            }
        }
        return Optional.empty();
    }

    static CommandId named(String words) {
        return find(words).orElseThrow(() -> {
            String meant = Map.of("ls", "list", "rm", "remove", "delete", "remove", "add", "new", "create", "new")
                    .get(words);
            return SprigException.usage(
                    "usage",
                    "there is no command '" + words + "'",
                    Optional.ofNullable(meant)
                                    .or(() -> Wording.likely(
                                            words,
                                            listed().stream()
                                                    .map(CommandId::words)
                                                    .toList()))
                                    .map(likely -> "Did you mean `sprig " + likely + "`? ")
                                    .orElse("")
                            + "`sprig --help` lists the commands.");
        });
    }
}
