package dev.sprig.task;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.Scratch;
import dev.sprig.testing.Variants;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DamageTest extends Scratch {
    static Stream<String> damages() {
        return Variants.of(
                1,
                "head -c 20 \"$file\" >cut && mv cut \"$file\"",
                ": >\"$file\"",
                "printf '\\377\\0garbage' >\"$file\"",
                """
                echo '{"version":1,"agent":{"pid":"x"},"ports":7,"placed":[1],\
                "path":3,"subjects":1,"absorbed":null}' >"$file\"""");
    }

    @ParameterizedTest
    @MethodSource("damages")
    void aBadRecordBlocksNoOtherTask(String damage) {
        write(home.resolve(".config/sprig/config.toml"), "ports = ['web']\n");
        task("bad");
        task("trashed");
        sprig("remove", "trashed").ok();
        commit(task("good"), "x.txt", "x");
        sprig("list").ok();
        sh(
                "for file in .git/sprig/tasks/bad/task.json .git/sprig/trash/*/entry.json .git/sprig/cache/*.json ~/.local/state/sprig/leases/1.json; do "
                        + damage + "; done");
        for (String command : List.of(
                "list",
                "conflicts",
                "new next",
                "sync --all",
                "merge good",
                "restore good",
                "clean --yes",
                "setup bad",
                "remove bad")) {
            sprig(command.split(" ")).ok();
        }
        assertThat(sh("cat .git/sprig/trash/trashed*/files/a.txt")).isEqualTo("one");
    }
}
