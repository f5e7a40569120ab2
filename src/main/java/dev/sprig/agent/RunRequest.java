package dev.sprig.agent;

import dev.sprig.host.Host;
import dev.sprig.host.SprigException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user asked of an agent.
 *
 * @param prompt empty for none
 * @param arguments passed to the agent as they are
 */
public record RunRequest(
        Profile profile,
        String prompt,
        @Nullable String model,
        boolean headless,
        boolean resume,
        List<String> arguments) {
    /** The same with an issue's text, if there is one, before the prompt. */
    public RunRequest after(String issue) {
        return issue.isEmpty()
                ? this
                : new RunRequest(
                        profile,
                        prompt.isEmpty() ? issue : issue + "\n\n" + prompt,
                        model,
                        headless,
                        resume,
                        arguments);
    }

    /** Fails for what cannot work, before any task is made for it. */
    public void check(Host host) {
        String agent = profile.name();
        if (!profile.has(headless)) {
            throw profile.isShell()
                    ? SprigException.usage(
                            "no-agent",
                            "there is no agent to run headless",
                            "Install one or name one with --agent; `sprig agents` lists them.")
                    : SprigException.usage(
                            "usage",
                            agent + " has no " + (headless ? "headless" : "interactive") + " command",
                            headless ? "Leave out --headless." : "Add --headless.");
        }
        if (profile.program(host, headless).isEmpty()
                && !isInWorktree(profile.command(headless).path(0).asText())) {
            throw SprigException.failed(
                    "not-installed",
                    "the agent " + agent + " is not installed: there is no '"
                            + profile.command(headless).path(0).asText() + "' on PATH",
                    "Install it, or choose another with --agent; `sprig agents` lists them.");
        }
        if (headless && prompt.isBlank()) {
            throw SprigException.usage(
                    "usage", "a headless run needs a prompt", "Give it after the task's name, or with --prompt-file.");
        }
        if (model != null && !profile.uses(headless, "model")) {
            throw SprigException.usage("usage", agent + " takes no --model", "Pass the agent's own flag after --.");
        }
        if (resume && !profile.uses(headless, "session") && !profile.uses(headless, "resume_last")) {
            throw SprigException.usage("usage", agent + " cannot resume a session", "Leave out --resume.");
        }
    }

    private static boolean isInWorktree(String program) {
        return program.contains("{{")
                || (program.contains("/") && !program.startsWith("/") && !program.startsWith("~"));
    }
}
