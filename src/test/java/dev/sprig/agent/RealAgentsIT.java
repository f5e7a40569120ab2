package dev.sprig.agent;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sprig.config.TomlFile;
import dev.sprig.host.text.Json;
import dev.sprig.testing.Run;
import dev.sprig.testing.ScriptedModel;
import dev.sprig.testing.Tools;
import dev.sprig.testing.WithRealAgents;
import java.util.List;
import org.assertj.core.data.Offset;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RealAgentsIT extends WithRealAgents {
    private static final String PROMPT = "- Fix \"it\": $(id) `x` {{name}}\nsecond line";

    private Run runHeadless(String agent) {
        return launchOffline("run", "fix", PROMPT, "--headless", "--agent", agent, "--model", modelOf(agent), "--json");
    }

    @ParameterizedTest
    @ValueSource(strings = {"claude", "codex", "gemini", "opencode"})
    void theAgentSeesPromptBriefAndInstructionsAndCommitsOnTheBranch(String agent) {
        install(agent);
        commit(repo, "AGENTS.md", "The house rule is tabs.\n");
        config("[[hooks.pre-commit]]\nonly = 'agent'\nrun = 'env >seen.db'");
        sprig("hooks", "install").ok();
        modelRuns("git mv a.txt b.txt && git commit -m Renamed");
        JsonNode run = runHeadless(agent).ok().json();
        String quoted = Json.quote(PROMPT);
        assertThat(requests())
                .contains(quoted.substring(1, quoted.length() - 1), "# Task: fix", "The house rule is tabs.");
        assertThat(run.path("message").asText()).isEqualTo(ScriptedModel.LAST_WORDS);
        assertThat(sh("git log --format=%s main..fix; git -C ../shop.tasks/fix status --porcelain"))
                .isEqualTo("Renamed");

        String marker = new TomlFile(agent, read(Tools.PROJECT.resolve("agents/" + agent + ".toml")))
                .root()
                .path("marker")
                .asText();
        // Gemini CLI turns git's hooks off for its commands, as docs/agents.md says.
        assertThat(readIfThere(root.resolve("shop.tasks/fix/seen.db")).contains(marker + "="))
                .isEqualTo(!agent.equals("gemini"));

        assertThat(sprig("logs", "fix").ok().out())
                .containsPattern("→ .*git mv a.txt")
                .contains("\n" + ScriptedModel.LAST_WORDS + "\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"claude", "codex", "gemini", "opencode"})
    void aResumedSessionRemembersAndItsUsageAddsUp(String agent) {
        install(agent);
        modelRuns("git status");
        JsonNode run = runHeadless(agent).ok().json();
        modelRuns("git status");
        JsonNode resumed = launchOffline(
                        "run", "fix", "Go on.", "--headless", "--resume", "--model", modelOf(agent), "--json")
                .ok()
                .json()
                .path("agent");
        assertThat(resumed.path("session")).isEqualTo(run.at("/agent/session"));
        assertThat(requests().lines())
                .anyMatch(request -> request.contains("Go on.") && request.contains("second line"));
        assertThat(List.of(
                        run.at("/agent/inputTokens").asInt(),
                        resumed.path("inputTokens").asInt(),
                        resumed.path("outputTokens").asInt()))
                .containsExactly(140, 280, 28);
        assertThat(resumed.path("cost").asDouble())
                .isCloseTo(2 * run.at("/agent/cost").asDouble(), Offset.offset(1e-6));
        assertThat(resumed.path("cost").isNumber()).isEqualTo(agent.matches("claude|opencode"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"claude", "codex", "gemini", "opencode"})
    void aModelThatRefusesFailsTheRun(String agent) {
        install(agent);
        modelRuns("git status");
        write(model.resolve("refuse"), "");
        runHeadless(agent).fails(1, agent + " failed");
    }
}
