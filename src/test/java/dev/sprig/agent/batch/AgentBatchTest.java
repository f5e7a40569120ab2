package dev.sprig.agent.batch;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sprig.testing.Scratch;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AgentBatchTest extends Scratch {

    @BeforeEach
    void addAgent() {
        write(home.resolve(".config/sprig/config.toml"), "agent = 'one'\nagents.one.headless = ['stand-in']\n");
    }

    /** Writes ~/batch.toml with the tasks t0, t1 and so on. */
    private void batchOf(int count) {
        write(
                home.resolve("batch.toml"),
                IntStream.range(0, count)
                        .mapToObj(n -> "[[tasks]]\nname = 't" + n + "'\nprompt = 'go'\n")
                        .collect(Collectors.joining()));
    }

    @Test
    @Tag("slow")
    void itKeepsItsLimitAndSurvivesKilledAgents() {
        program("stand-in", """
                mkdir -p ~/now/$$; ls ~/now | wc -l >>~/widths; sleep 0.3; rmdir ~/now/$$
                case $SPRIG_TASK in *7) kill -9 $$ ;; esac""");
        batchOf(50);
        JsonNode run = sprig("run", "--batch", "~/batch.toml", "--jobs", "8", "--json")
                .fails(1, "t7")
                .json();
        assertThat(run.path("tasks"))
                .hasSize(50)
                .allSatisfy(task -> assertThat(task.at("/agent/state").asText())
                        .isEqualTo(task.path("name").asText().endsWith("7") ? "failed" : "done"));
        assertThat(Integer.parseInt(sh("sort -n ~/widths | tail -n 1").strip())).isBetween(2, 8);
    }

    @Test
    @Tag("slow")
    void aSecondRunSkipsWhatIsDoneOrRemoved() {
        program("stand-in", "[ $SPRIG_TASK != t2 ] || kill -9 $$");
        batchOf(3);
        sprig("run", "--batch", "~/batch.toml").fails(1, "t2");
        sprig("remove", "t1").ok();
        program("stand-in", "echo $SPRIG_TASK >>~/started");
        sprig("run", "--batch", "~/batch.toml").ok();
        assertThat(home.resolve("started")).hasContent("t2");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "promt = 'x'|'prompt'",
                "|no prompt",
                "prompt = 'x';agent = 'nobody'|nobody",
                "prompt = 'x';[[tasks]];name = 'A'|another task"
            })
    void aBadBatchStartsNothing(String rest, String said) {
        program("stand-in", "true");
        write(
                home.resolve("batch.toml"),
                "[[tasks]]\nname = 'good'\nprompt = 'x'\n[[tasks]]\nname = 'a'\n"
                        + requireNonNullElse(rest, "").replace(';', '\n'));
        sprig("run", "--batch", "~/batch.toml").fails(2, said);
        assertThat(root.resolve("shop.tasks")).doesNotExist();
    }
}
