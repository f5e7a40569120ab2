package dev.sprig.agent.profile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.host.text.Json;
import dev.sprig.testing.Scratch;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class AgentSettingsTest extends Scratch {

    private static final String OWN = """
            {"permissions":{"allow":["é"]},"hooks":{"Stop":[{"hooks":[{"command":"x"}]}]}}""";

    private Path settings() {
        return repo.resolve(".claude/settings.local.json");
    }

    @Test
    void integratingAndUndoingItKeepTheOtherSettings() {
        write(settings(), "\uFEFF" + OWN);
        sprig("agents", "integrate", "claude").ok();
        assertThat(sprig("agents", "integrate", "claude").ok().out()).contains("Nothing to change");
        assertThat(read(settings())).contains("agent-worktree create", "é", "Stop");
        assertThat(sh("git status --porcelain")).isEmpty();
        sprig("agents", "integrate", "claude", "--remove").ok();
        assertThat(Json.compact(Json.parse(read(settings()).replace("\uFEFF", ""))))
                .isEqualTo(OWN);
    }

    @Test
    void brokenSettingsAreLeftAsTheyAre() {
        write(settings(), OWN + "}");
        sprig("agents", "integrate", "claude").fails(2, "not valid JSON");
        assertThat(settings()).hasContent(OWN + "}");
    }
}
