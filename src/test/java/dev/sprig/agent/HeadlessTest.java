package dev.sprig.agent;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sprig.host.file.FileTree;
import dev.sprig.testing.Scratch;
import dev.sprig.testing.Tools;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class HeadlessTest extends Scratch {
    private void agent(String script) {
        program("mine", script);
        write(
                home.resolve(".config/sprig/config.toml"),
                "agent = 'mine'\nagents.mine.headless = ['mine', '{{args}}']\n");
    }

    @Test
    void reportsTheLastMessageAndWhatChanged() {
        agent("echo x >b.txt; git add .; git commit -qm 'Add b'; echo y >c.txt; echo \"Finished $*.\"");
        assertThat(sprig("run", "t", "go", "--headless", "--", "--flag", "a b")
                        .ok()
                        .out())
                .startsWith("Finished --flag a b.")
                .contains("Add b", "changed: b.txt, c.txt", "not committed: c.txt");
        assertThat(listed("t").at("/agent/state").asText()).isEqualTo("done");
    }

    @Test
    void aFailedAgentIsStatusOne() {
        agent("echo 'out of credit' >&2; exit 9");
        sprig("run", "t", "go", "--headless").fails(1, "exit status 9", "out of credit", "agent.log");
        assertThat(listed("t").at("/agent/state").asText()).isEqualTo("failed");
    }

    @Test
    void thePromptArrivesByteForByte() {
        agent("cat >~/prompt");
        String prompt = "- 'a' \"b\" $(touch x) `id` {{name}} \\n é\n@file\n" + "x".repeat(200_000) + "\n\n";
        sprig("run", "t", prompt, "--headless").ok();
        assertThat(read(home.resolve("prompt"))).isEqualTo(prompt);
        call(repo, "", "--from stdin", "run", "t", "--prompt-file", "-", "--headless")
                .ok();
        assertThat(read(home.resolve("prompt"))).isEqualTo("--from stdin");
    }

    @Test
    void theLogHoldsNoSecret() {
        write(repo.resolve(".env"), "STRIPE=k3y0fTheShop1234567890abcdef\n");
        agent("cat .env");
        JsonNode run = sprig("run", "t", "go", "--headless", "--json").ok().json();
        assertThat(read(Path.of(run.path("log").asText())))
                .contains("STRIPE=***")
                .doesNotContain("k3y");
    }

    @Test
    void jobsRunAroundTheAgentAndAFailingOneKeepsItFromStarting() {
        agent("echo agent >>~/order");
        config("""
                [[hooks.pre-agent]]
                run = 'echo pre >>~/order; test ! -e stop'
                [[hooks.post-agent]]
                run = 'echo post >>~/order; touch stop'""");
        sprig("run", "t", "go", "--headless").ok();
        sprig("run", "t", "go", "--headless").fails(1, "not started");
        assertThat(home.resolve("order")).hasContent("pre\nagent\npost\npre");
    }

    @Test
    void aRunThatCannotWorkCreatesNoTask() {
        String before = projectState();
        sprig("run", "t", "go", "--headless").fails(2, "no agent");
        sprig("run", "t", "go", "--agent", "claude").fails(1, "not installed");
        sprig("run", "t", "go", "--agent", "cluade").fails(2, "Did you mean claude?");
        program("claude", "true");
        sprig("run", "t", "--headless").fails(2, "needs a prompt");
        sprig("run", "t", "--resume").fails(2, "no session");
        assertThat(projectState()).isEqualTo(before);
    }

    @Test
    void agentsListsWhatIsInstalledAndWhatIsUntested() {
        program("codex", "true");
        assertThat(sprig("agents").ok().out())
                .containsPattern("claude +no")
                .containsPattern("codex +\\S+/codex +default")
                .containsPattern("aider +no +untested");
    }

    @Test
    void aiderIsLeftNoQuestionButWhetherToEditAndItsFilesStayOutOfGit() {
        program("aider", """
                printf '%s\\n' "$@" >~/args; mkdir .aider.tags.cache.v4
                touch .aider.chat.history.md .aider.tags.cache.v4/db""");
        sprig("run", "t", "go", "--headless", "--agent", "aider").ok();
        assertThat(read(home.resolve("args")).lines())
                .contains(
                        "--no-suggest-shell-commands",
                        "--git-commit-verify",
                        "--no-gitignore",
                        "--no-check-update",
                        "--no-detect-urls",
                        "--no-analytics",
                        "PIP_NO_INDEX=1");
        assertThat(sh("git -C ../shop.tasks/t status --porcelain")).isEmpty();
    }

    @Test
    void noProfileBypassesPermissions() {
        for (Path profile : FileTree.list(Tools.PROJECT.resolve("agents"))) {
            assertThat(read(profile))
                    .doesNotContain(
                            "dangerously",
                            "yolo",
                            "\"-y\"",
                            "--yes-always",
                            "--allow-all",
                            "\"--trust\"",
                            "--approve-",
                            "bypassPermissions",
                            "TRUST_WORKSPACE",
                            "trust_level",
                            "\"--force\"",
                            "\"--auto\"");
        }
    }
}
