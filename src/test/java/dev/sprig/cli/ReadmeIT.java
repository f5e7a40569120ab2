package dev.sprig.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.EndToEnd;
import dev.sprig.testing.Tools;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class ReadmeIT extends EndToEnd {
    @Test
    void theExamplesRun() {
        String readme =
                read(Tools.PROJECT.resolve("README.md")) + read(Tools.PROJECT.resolve("docs/getting-started.md"));
        // Stands in for the agent that would be found first.
        program(
                "claude",
                "echo \"$SPRIG_TASK\" >\"$SPRIG_TASK.txt\" && git add . && git commit -qm \"feat: $SPRIG_TASK\"");
        List<String> blocks = Pattern.compile("(?s)```sh\n(.*?)```")
                .matcher(readme)
                .results()
                .map(match -> match.group(1))
                .filter(block -> block.startsWith("sprig "))
                .toList();
        assertThat(blocks).hasSizeGreaterThan(2);
        for (String block : blocks) {
            sh("set -e\n"
                    + block.replace("sprig init\n", "sprig init && git add . && git commit -qm sprig --allow-empty\n"));
        }
        assertThat(sh("git log --format=%s main")).contains("feat: fix-login", "feat: add-search");
    }
}
