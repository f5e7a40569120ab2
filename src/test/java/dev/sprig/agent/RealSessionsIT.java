package dev.sprig.agent;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sprig.host.Async;
import dev.sprig.host.text.Json;
import dev.sprig.testing.WithRealAgents;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RealSessionsIT extends WithRealAgents {
    private void awaitState(String state) {
        try {
            eventually(
                    "it is " + state,
                    () -> listedIfThere("t").at("/agent/state").asText().equals(state)
                            && listedIfThere("t").at("/agent/session").isTextual());
        } catch (AssertionError e) {
            throw new AssertionError(listedIfThere("t").path("agent") + "\n" + screen(), e);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"claude", "codex", "gemini", "opencode"})
    void itsOwnHooksTellItsState(String agent) {
        install(agent);
        env.putAll(Map.of(
                "GEMINI_CLI_TRUST_WORKSPACE",
                "true",
                "OPENCODE_CONFIG_CONTENT",
                "{\"permission\":{\"bash\":\"ask\"}}"));
        modelRuns("mkdir ~/asked");
        write(model.resolve("escalate"), "");
        terminal();
        String extra = Map.of(
                        "claude",
                        " -- --permission-mode default",
                        "codex",
                        " -- --dangerously-bypass-hook-trust -a on-request")
                .getOrDefault(agent, "");
        type(offline("sprig run t go --agent " + agent + " --model " + modelOf(agent) + extra));
        eventually(
                "the model was asked",
                () -> requests().contains("# Task: t") || (screen().contains("Trust folder") && pressed("Enter")));
        awaitState("waiting");
        eventually("it is allowed", () -> Files.exists(home.resolve("asked")) || pressed("Enter"));
        awaitState("done");
        assertThat(sh(root.resolve("shop.tasks/t"), "git status --porcelain")).isEmpty();
        sprig("stop", "t").ok();
    }

    private boolean pressed(String key) {
        Async.pause(Duration.ofMillis(500));
        press(key);
        return false;
    }

    @Test
    void claudeFixesWhatTheGatesReportInsideTheSandbox() {
        install("claude");
        use("bwrap");
        config("""
                [[hooks.pre-merge]]
                run = 'echo the gate wants two; test $(git rev-list --count main..) = 2'
                [[hooks.pre-commit]]
                run = 'touch hook.db'
                """);
        sprig("hooks", "install").ok();
        modelRuns("touch \"$SPRIG_MAIN/escaped\"; date +%N >a.txt; git commit -qam Try");
        JsonNode run = launchOffline("run", "t", "go", "--verify", "--sandbox", "--json", "--", "--allowedTools=Bash")
                .ok()
                .json();
        assertThat(run.path("rounds").asInt()).isEqualTo(2);
        assertThat(requests()).contains("the gate wants two", "Read-only file system");
        assertThat(repo.resolve("escaped")).doesNotExist();
        assertThat(root.resolve("shop.tasks/t/hook.db")).exists();
    }

    @Test
    void claudesOwnWorktreeIsATask() {
        install("claude");
        write(repo.resolve(".env"), "A=1\n");
        launch("agents", "integrate", "claude").ok();
        modelRuns("cp .env seen.db");
        sh(offline("claude -w topic -p --allowedTools=Bash -- go"));
        Path dir = root.resolve("shop.tasks/topic");
        assertThat(dir.resolve("seen.db")).hasContent("A=1");
        sh(
                dir,
                "echo \"$2\" | sh -c \"$1\"",
                Json.parse(read(repo.resolve(".claude/settings.local.json")))
                        .at("/hooks/WorktreeRemove/0/hooks/0/command")
                        .asText(),
                Json.compact(Json.object().put("worktree_path", dir.toString())));
        assertThat(dir).doesNotExist();
        sprig("restore", "topic").ok();
        assertThat(dir.resolve("seen.db")).exists();
    }

    @Test
    void claudeCallsTheMcpServer() {
        install("claude");
        write(model.resolve("tool"), "mcp__sprig__create_task\n{\"task\": \"from-claude\"}\n");
        sh(
                offline("claude -p --mcp-config \"$1\" --allowedTools mcp__sprig -- go"),
                "{\"mcpServers\":{\"sprig\":{\"command\":\"sprig\",\"args\":[\"mcp\"]}}}");
        assertThat(listed("from-claude").path("state").asText()).isEqualTo("fresh");
    }

    @Test
    void anAdapterWorksForAUserWhoIsNotRoot() {
        install("claude");
        modelRuns("git commit --allow-empty -m Plain");
        JsonNode run = trySh(repo, offline(unprivileged() + "sprig run t go --headless --json"))
                .ok()
                .json();
        assertThat(run.at("/commits/0/subject").asText()).isEqualTo("Plain");
    }
}
