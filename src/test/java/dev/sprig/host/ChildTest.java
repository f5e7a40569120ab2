package dev.sprig.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sprig.cli.term.Terminal;
import dev.sprig.testing.Scratch;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ChildTest extends Scratch {
    private Child child(String script, String... args) {
        Environment environment = new Environment(env);
        Host host = new Host(
                environment,
                repo,
                Clock.systemUTC(),
                Terminal.ofProcess("", environment).messages(),
                new Cancellation());
        List<String> argv = new ArrayList<>(List.of("/bin/sh", "-c", script, "sh"));
        argv.addAll(List.of(args));
        return host.child(repo, argv);
    }

    @Test
    void argumentsArriveAsTheyAre() {
        assertThat(child("printf '%s\\n' \"$@\"", " a b ", "", "\"'${x}")
                        .capture()
                        .lines())
                .containsExactly(" a b ", "", "\"'${x}");
    }

    @Test
    void newDoesNotWaitForWhatAHookLeavesRunning() {
        program("hook", "sleep 600 & echo $! >" + root + "/pid; sleep 0.3");
        sh("mkdir -p .git/hooks && cp ../bin/hook .git/hooks/post-checkout");
        task("t");
        String pid = read(root.resolve("pid")).strip();
        assertThat(isRunning(pid)).isTrue();
        sh("kill " + pid);
    }

    @Test
    void aSlowReaderGetsAllThatTheChildWrote() {
        ByteArrayOutputStream seen = new ByteArrayOutputStream();
        ProcessResult result = child("sleep 600 & echo $! >&2; head -c 300000 /dev/zero").stream(output -> {
            for (byte[] part = output.readNBytes(50_000); part.length > 0; part = output.readNBytes(50_000)) {
                seen.write(part);
                Async.pause(Duration.ofMillis(50));
            }
        });
        sh("kill " + result.stderr());
        assertThat(seen.size()).isEqualTo(300_000);
    }

    @Test
    void aChildNeedNotReadItsInput() {
        assertThat(child("exit 3").input(new byte[1 << 20]).capture().status()).isEqualTo(3);
    }

    @Test
    void aTimeoutEndsAllThatTheChildStarted() {
        ProcessResult result = child("sleep 600 & echo $!; wait")
                .stoppable(Duration.ofSeconds(1))
                .capture();
        assertThat(result.timedOut()).isTrue();
        assertThat(isRunning(result.line())).isFalse();
    }

    @Test
    void aReaderThatFailsEndsTheChild() {
        assertThatThrownBy(() -> child("sleep 600").stream(output -> {
                    throw new IOException("no room");
                }))
                .hasMessageContaining("no room");
    }
}
