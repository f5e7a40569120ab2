package dev.sprig.agent;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.agent.profile.Profile;
import dev.sprig.agent.profile.Profiles;
import dev.sprig.config.Config;
import dev.sprig.host.Host;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.text.Json;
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
        List<String> arguments,
        RunPolicy policy) {
    static RunRequest from(JsonNode order, Profiles profiles) {
        return new RunRequest(
                profiles.get(order.path("agent").asText()),
                order.path("prompt").asText(),
                order.path("model").textValue(),
                true,
                order.path("resume").asBoolean(),
                Json.strings(order.path("arguments")),
                RunPolicy.from(order));
    }

    ObjectNode writeTo(ObjectNode order) {
        return policy.writeTo(order)
                .put("agent", profile.name())
                .put("prompt", prompt)
                .put("model", model)
                .put("resume", resume)
                .set("arguments", Json.array(arguments));
    }

    public RunRequest with(RunPolicy other) {
        return new RunRequest(profile, prompt, model, headless, resume, arguments, other);
    }

    /** The next turn of the same session. An agent that cannot resume is told its task again. */
    RunRequest followedBy(String text) {
        boolean resumes = profile.resumes(headless);
        return new RunRequest(
                profile, resumes ? text : prompt + "\n\n" + text, model, headless, resumes, arguments, policy);
    }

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
                        arguments,
                        policy);
    }

    /** Fails for what cannot work, before any task is made for it. */
    public void check(Host host, Config config) {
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
        // Behind a wrapper, the agent may be in a container.
        if (config.find("wrapper").isEmpty()
                && profile.program(host, headless).isEmpty()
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
        if (resume && !profile.resumes(headless)) {
            throw SprigException.usage("usage", agent + " cannot resume a session", "Leave out --resume.");
        }
    }

    private static boolean isInWorktree(String program) {
        return program.contains("{{")
                || (program.contains("/") && !program.startsWith("/") && !program.startsWith("~"));
    }
}
