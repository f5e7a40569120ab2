package dev.sprig.provision;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sprig.testing.Scratch;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class PortsTest extends Scratch {
    @Test
    void tasksOfDifferentProjectsNeverShareAPort() {
        write(home.resolve(".config/sprig/config.toml"), "ports = ['web', 'db']");
        sh(root, "git clone -q shop other");
        Set<JsonNode> ports = new HashSet<>();
        for (Path project : List.of(repo, root.resolve("other"))) {
            for (String name : List.of("a", "b")) {
                sprigIn(project, "new", name, "--json")
                        .ok()
                        .json()
                        .path("ports")
                        .forEach(ports::add);
            }
        }
        assertThat(ports).hasSize(8);
    }

    @Test
    void aPortInUseIsPassedOverAndAFreedSlotIsUsedAgain() throws IOException {
        config("ports = ['web']");
        task("a");
        JsonNode first = listed("a");
        sh("git worktree remove ../shop.tasks/a");
        try (ServerSocket server =
                new ServerSocket(first.at("/ports/web").asInt(), 1, InetAddress.getLoopbackAddress())) {
            task("b");
            assertThat(listed("b").at("/ports/web").asInt()).isNotEqualTo(server.getLocalPort());
            assertThat(listed("b").path("slot")).isEqualTo(first.path("slot"));
        }
    }

    @Test
    void jobsGetTheTasksVariablesAndABranchNameIsNoCode() {
        config("""
                ports = ['web-ui']
                env.URL = 'http://localhost:{{port.web-ui}}/{{repo}}'
                [[hooks.post-create]]
                run = 'echo "$SPRIG_TASK $SPRIG_BRANCH $SPRIG_BASE $SPRIG_REPO $SPRIG_WORKTREE $SPRIG_MAIN $SPRIG_SLOT $SPRIG_PORT_WEB_UI $URL {{name}}" >seen'
                """);
        Path task = task("t", "--branch", "$(id);x");
        JsonNode port = listed("t").at("/ports/web-ui");
        assertThat(task.resolve("seen"))
                .hasContent("t $(id);x main shop %s %s 1 %s http://localhost:%s/shop {{name}}"
                        .formatted(task, repo, port, port));
    }
}
