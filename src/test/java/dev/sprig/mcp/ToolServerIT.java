package dev.sprig.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sprig.host.text.Json;
import dev.sprig.testing.EndToEnd;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class ToolServerIT extends EndToEnd {
    private Process server;
    private BufferedReader answers;

    private void start() throws IOException {
        server = shell(repo, "exec sprig mcp")
                .redirectInput(ProcessBuilder.Redirect.PIPE)
                .start();
        answers = server.inputReader(UTF_8);
        ask(
                "initialize",
                "{'protocolVersion':'2025-06-18','capabilities':{},'clientInfo':{'name':'test','version':'1'}}");
        server.getOutputStream()
                .write("{\"jsonrpc\":\"2.0\",\"method\":\"notifications/initialized\"}\n".getBytes(UTF_8));
    }

    @AfterEach
    void itEndsWithItsInput() throws IOException, InterruptedException {
        server.getOutputStream().close();
        assertThat(server.waitFor(60, TimeUnit.SECONDS)).isTrue();
        assertThat(server.getErrorStream()).isEmpty();
    }

    private JsonNode ask(String method, String parameters) throws IOException {
        server.getOutputStream()
                .write(("{'jsonrpc':'2.0','id':1,'method':'" + method + "','params':" + parameters + "}\n")
                        .replace('\'', '"')
                        .getBytes(UTF_8));
        server.getOutputStream().flush();
        return Json.parse(answers.readLine()).path("result");
    }

    private JsonNode tool(String name, String arguments) throws IOException {
        return Json.parse(ask("tools/call", "{'name':'" + name + "','arguments':" + arguments + "}")
                .at("/content/0/text")
                .asText());
    }

    @Test
    void oneAgentRunsAnotherAndMergesItsWork() throws IOException {
        config("agent = 'mine'\nagents.mine.headless = ['sh']\n");
        start();
        assertThat(ask("tools/list", "{}").path("tools")).hasSize(8);
        assertThat(tool("create_task", "{'task':'t'}").path("path").asText()).endsWith("shop.tasks/t");
        tool("start_agent", "{'task':'t','prompt':'echo depth $SPRIG_DEPTH; echo é >a.txt; git commit -qam work'}");
        assertThat(tool("wait", "{}").at("/tasks/0/agent/state").asText()).isEqualTo("done");
        assertThat(tool("read_logs", "{'task':'t'}").path("text").asText()).contains("depth 1");
        assertThat(tool("diff", "{'task':'t'}").path("patch").asText()).contains("+é");
        assertThat(tool("conflicts", "{}").path("conflicts").isArray()).isTrue();
        tool("merge", "{'task':'t'}");
        assertThat(tool("list_tasks", "{}").path("tasks")).hasSize(1);
        assertThat(read(repo.resolve("a.txt"))).isEqualTo("é\n");
    }

    @Test
    void itApprovesNothingAndKeepsItsLimits() throws IOException {
        config("agent = 'mine'\nagents.mine.headless = ['sh']\nmcp.max-agents = 1\n");
        start();
        tool("start_agent", "{'task':'t','prompt':'sleep 300'}");
        assertThat(tool("start_agent", "{'task':'u','prompt':'true'}")
                        .at("/error/code")
                        .asText())
                .isEqualTo("limit");
        launch("stop", "t").ok();
        assertThat(tool("start_agent", "{'task':'main','prompt':'true'}")
                        .at("/error/code")
                        .asText())
                .isEqualTo("main-checkout");
        for (String arguments : List.of("{'task':'--no-hooks'}", "{'task':'t','force':true}", "{'task':7}", "{}")) {
            assertThat(tool("merge", arguments).at("/error/code").asText()).isEqualTo("usage");
        }
        write(repo.resolve("sprig.toml"), "[[hooks.post-create]]\nrun = 'true'\n");
        assertThat(tool("create_task", "{'task':'v'}").at("/error/code").asText())
                .isEqualTo("not-approved");
    }

    @Test
    void itStopsAtTheDepthLimit() throws IOException {
        env.put("SPRIG_DEPTH", "2");
        start();
        assertThat(tool("start_agent", "{'task':'t','prompt':'go'}")
                        .at("/error/message")
                        .asText())
                .contains("2 deep");
    }
}
