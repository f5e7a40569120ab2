package dev.sprig.agent;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sprig.config.TomlFile;
import dev.sprig.host.Json;
import dev.sprig.testing.ScriptedModel;
import dev.sprig.testing.Tools;
import dev.sprig.testing.WithRealAgents;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RealAgentsIT extends WithRealAgents {
    private static final String PROMPT = "- Fix \"it\": $(id) `x` {{name}}\nsecond line";

    @ParameterizedTest
    @ValueSource(strings = {"claude", "codex", "gemini", "opencode"})
    void theAgentSeesPromptBriefAndInstructionsAndCommitsOnTheBranch(String agent) {
        install(agent);
        commit(repo, "AGENTS.md", "The house rule is tabs.\n");
        config("[[hooks.pre-commit]]\nonly = 'agent'\nrun = 'env >seen.db'");
        sprig("hooks", "install").ok();
        modelRuns("git mv a.txt b.txt && git commit -m Renamed");
        JsonNode run = launchOffline(
                        "run", "fix", PROMPT, "--headless", "--agent", agent, "--model", modelOf(agent), "--json")
                .ok()
                .json();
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
        assertThat(read(root.resolve("shop.tasks/fix/seen.db")).contains(marker + "="))
                .isEqualTo(!agent.equals("gemini"));

        write(model.resolve("refuse"), "");
        launchOffline("run", "other", "go", "--headless", "--agent", agent, "--model", modelOf(agent))
                .fails(1, agent + " failed");
    }
}
