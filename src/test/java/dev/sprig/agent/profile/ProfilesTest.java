package dev.sprig.agent.profile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.Scratch;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ProfilesTest extends Scratch {
    @Test
    void codexKeepsTheUsersSandboxModeAndWritableFolders() {
        program("codex", "printf '%s\\n' \"$@\" >~/args");
        write(home.resolve(".codex/config.toml"), "[sandbox_workspace_write]\nwritable_roots = ['/my cache']\n");
        sprig("run", "t", "go", "--agent", "codex").ok();
        assertThat(read(home.resolve("args")))
                .contains("writable_roots=[\"/my cache\",\"" + repo + "/.git/worktrees/t\",")
                .doesNotContain("--add-dir", "--sandbox");
    }

    @Test
    void whatTheUserAddsToGeminisSettingsStays() {
        program("gemini", "true");
        sprig("run", "t", "go", "--agent", "gemini").ok();
        Path file = root.resolve("shop.tasks/t/.gemini/settings.json");
        String edited = read(file).replaceFirst("\\{", "{\"ui\": {}, ");
        write(file, edited);
        sprig("run", "t", "go", "--agent", "gemini").ok();
        assertThat(read(file)).isEqualTo(edited);
    }
}
