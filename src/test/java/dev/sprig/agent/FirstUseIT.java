package dev.sprig.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.host.Async;
import dev.sprig.testing.ScriptedModel;
import dev.sprig.testing.WithRealAgents;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each agent in a home that knows nothing but how to reach the model. */
class FirstUseIT extends WithRealAgents {
    /** What an agent asks, and the keys with which a user agrees. */
    private static final Map<String, String> ANSWERS = Map.of(
            "use this API key", "Up Enter",
            "Yes, I trust this repository", "Down Enter",
            "Trust and continue", "Enter",
            "Hooks need review", "Down Enter",
            "Trust parent folder", "Enter",
            "Do you trust the following folders", "Enter");

    private final List<String> asked = new ArrayList<>();

    @ParameterizedTest
    @ValueSource(strings = {"claude", "codex", "gemini", "opencode"})
    void itAsksTheUserForTrustThenWorksAndResumesItsOwnSession(String agent) {
        installUnused(agent);
        // Only Codex needs sprig's help to commit without a further question.
        boolean commits = agent.equals("codex");
        modelRuns(commits ? "git commit --allow-empty -m First" : "echo hello");
        terminal();
        String options = " --agent " + agent + " --model " + modelOf(agent);

        type(offline("sprig run t 'The first prompt'" + options));
        answerUntil(() -> listedIfThere("t").at("/agent/state").asText().equals("done"));
        assertThat(requests()).contains("The first prompt", "# Task: t");
        assertThat(asked.stream().anyMatch(question -> question.matches(".*[Tt]rust.*")))
                .isEqualTo(!agent.equals("opencode"));
        assertThat(sh("git log --format=%s main..t")).isEqualTo(commits ? "First" : "");
        String session = listed("t").at("/agent/session").textValue();
        assertThat(session).isNotNull();
        sprig("stop", "t").ok();

        sh("tmux respawn-pane -k -t user: -c \"$PWD\" \"$1\"", offline("sprig attach t") + "; cat");
        answerUntil(() -> screen().contains("The first prompt") && screen().contains(ScriptedModel.LAST_WORDS));
        assertThat(listed("t").at("/agent/session").asText()).isEqualTo(session);
        sprig("stop", "t").ok();
    }

    private void answerUntil(BooleanSupplier done) {
        try {
            eventually("the agent has answered", () -> {
                Async.pause(Duration.ofMillis(500));
                String screen = screen();
                ANSWERS.keySet().stream().filter(screen::contains).findFirst().ifPresent(this::answer);
                return done.getAsBoolean();
            });
        } catch (AssertionError e) {
            throw new AssertionError("after " + asked + ":\n" + screen(), e);
        }
    }

    /** Agents drop the keys that come too soon after a question. */
    private void answer(String question) {
        asked.add(question);
        for (String key : ANSWERS.get(question).split(" ")) {
            Async.pause(Duration.ofSeconds(1));
            press(key);
        }
    }
}
