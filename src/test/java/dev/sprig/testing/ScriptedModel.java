package dev.sprig.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.sprig.host.text.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Plays a model for real agents, on loopback. In each turn it asks for one tool call and then says that it is done.
 * It works in the folder that is its argument: it reads the call from {@code command} (shell text) or {@code tool}
 * (a name and JSON arguments, a line each), fails while there is a {@code refuse}, has Codex ask for approval while there is an {@code escalate}, and logs to {@code requests}.
 */
public final class ScriptedModel {
    public static final int PORT = 8123;
    public static final String LAST_WORDS = "All done, says the script.";

    private record ToolCall(String name, JsonNode arguments) {}

    private static final ObjectMapper MAPPER = new ObjectMapper();
    private final Path dir;

    private ScriptedModel(Path dir) {
        this.dir = dir;
    }

    public static void main(String[] args) throws IOException {
        ScriptedModel model = new ScriptedModel(Path.of(args[0]));
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), PORT), 0);
        server.createContext("/", model::serve);
        server.start();
        Files.writeString(model.dir.resolve("requests"), "");
    }

    private void serve(HttpExchange exchange) throws IOException {
        String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
        String path = exchange.getRequestURI().getPath();
        JsonNode request = Json.parse(body);
        if (!request.isObject()) {
            send(exchange, 404, "{}");
            return;
        }
        Files.writeString(dir.resolve("requests"), request + "\n", StandardOpenOption.APPEND);
        if (Files.exists(dir.resolve("refuse"))) {
            send(
                    exchange,
                    400,
                    "{\"type\":\"error\",\"error\":{\"type\":\"invalid_request_error\",\"code\":400,\"message\":\"the script says no\"}}");
        } else if (path.toLowerCase(Locale.ROOT).endsWith("tokens")) {
            send(exchange, 200, "{\"input_tokens\":70,\"totalTokens\":70}");
        } else if (path.endsWith("/messages")) {
            send(exchange, 200, anthropic(request));
        } else if (path.endsWith("/responses")) {
            send(exchange, 200, responses(request));
        } else if (path.endsWith("/completions")) {
            send(exchange, 200, completions(request));
        } else {
            String answer = gemini(request);
            send(exchange, 200, path.contains(":stream") ? event(answer) : answer);
        }
    }

    /** Side requests, such as for a title, offer no tools and get plain text. */
    private Optional<ToolCall> nextCall(JsonNode tools, JsonNode conversation, String modelRole, String resultMark)
            throws IOException {
        boolean answered = false;
        for (JsonNode entry : conversation) {
            answered = !entry.path("role").asText().equals(modelRole)
                    && (answered || entry.toString().contains(resultMark));
        }
        List<String> offered = tools.findValuesAsText("name");
        if (answered || offered.isEmpty()) {
            return Optional.empty();
        } else if (Files.exists(dir.resolve("tool"))) {
            List<String> lines = Files.readAllLines(dir.resolve("tool"));
            return Optional.of(new ToolCall(lines.get(0), MAPPER.readTree(lines.get(1))));
        }
        String command = Files.readString(dir.resolve("command"));
        ObjectNode escalated =
                Json.object().put("sandbox_permissions", "require_escalated").put("justification", "May I?");
        ObjectNode codex = (Files.exists(dir.resolve("escalate")) ? escalated : Json.object()).put("cmd", command);
        return Stream.of("Bash", "bash", "run_shell_command", "exec_command")
                .filter(offered::contains)
                .findFirst()
                .map(name -> new ToolCall(
                        name,
                        name.equals("exec_command") ? codex : Json.object().put("command", command)));
    }

    private String anthropic(JsonNode request) throws IOException {
        Optional<ToolCall> call =
                nextCall(request.path("tools"), request.path("messages"), "assistant", "\"type\":\"tool_result\"");
        String message = json(
                "{'id':%s,'type':'message','role':'assistant','model':%s,'content':[],'usage':{'input_tokens':70,'output_tokens':7}}",
                id(), request.path("model"));
        String block = call.map(tool -> json("{'type':'tool_use','id':%s,'name':%s,'input':{}}", id(), tool.name()))
                .orElse(json("{'type':'text','text':''}"));
        String delta = call.map(tool -> json(
                        "{'type':'input_json_delta','partial_json':%s}",
                        tool.arguments().toString()))
                .orElse(json("{'type':'text_delta','text':%s}", LAST_WORDS));
        return event(json("{'type':'message_start','message':%s}", Json.parse(message)))
                + event(json("{'type':'content_block_start','index':0,'content_block':%s}", Json.parse(block)))
                + event(json("{'type':'content_block_delta','index':0,'delta':%s}", Json.parse(delta)))
                + event(json("{'type':'content_block_stop','index':0}"))
                + event(json(
                        "{'type':'message_delta','delta':{'stop_reason':%s},'usage':{'output_tokens':7}}",
                        call.isPresent() ? "tool_use" : "end_turn"))
                + event(json("{'type':'message_stop'}"));
    }

    private String responses(JsonNode request) throws IOException {
        String item = nextCall(
                        request.path("tools"), request.path("input"), "assistant", "\"type\":\"function_call_output\"")
                .map(tool -> json(
                        "{'type':'function_call','call_id':%s,'name':%s,'arguments':%s}",
                        id(), tool.name(), tool.arguments().toString()))
                .orElse(json(
                        "{'type':'message','id':%s,'role':'assistant','content':[{'type':'output_text','text':%s}]}",
                        id(), LAST_WORDS));
        JsonNode response =
                Json.parse(json("{'id':%s,'usage':{'input_tokens':70,'output_tokens':7,'total_tokens':77}}", id()));
        return event(json("{'type':'response.created','response':%s}", response))
                + event(json("{'type':'response.output_item.done','output_index':0,'item':%s}", Json.parse(item)))
                + event(json("{'type':'response.completed','response':%s}", response));
    }

    private String completions(JsonNode request) throws IOException {
        Optional<ToolCall> call =
                nextCall(request.path("tools"), request.path("messages"), "assistant", "\"role\":\"tool\"");
        String delta = call.map(tool -> json(
                        "{'role':'assistant','tool_calls':[{'index':0,'id':%s,'type':'function','function':{'name':%s,'arguments':%s}}]}",
                        id(), tool.name(), tool.arguments().toString()))
                .orElse(json("{'role':'assistant','content':%s}", LAST_WORDS));
        return event(json("{'choices':[{'index':0,'delta':%s}]}", Json.parse(delta)))
                + event(json(
                        "{'choices':[{'index':0,'delta':{},'finish_reason':%s}],'usage':{'prompt_tokens':70,'completion_tokens':7,'total_tokens':77}}",
                        call.isPresent() ? "tool_calls" : "stop"))
                + event("[DONE]");
    }

    private String gemini(JsonNode request) throws IOException {
        String part = nextCall(request.path("tools"), request.path("contents"), "model", "\"functionResponse\":")
                .map(tool -> json("{'functionCall':{'name':%s,'args':%s}}", tool.name(), tool.arguments()))
                .orElse(json("{'text':%s}", LAST_WORDS));
        return json(
                "{'candidates':[{'content':{'role':'model','parts':[%s]},'finishReason':'STOP'}],'usageMetadata':{'promptTokenCount':70,'candidatesTokenCount':7,'totalTokenCount':77}}",
                Json.parse(part));
    }

    /** JSON from a template in single quotes. */
    private static String json(String template, Object... values) {
        return template.replace('\'', '"')
                .formatted(Arrays.stream(values)
                        .<Object>map(value -> MAPPER.<JsonNode>valueToTree(value))
                        .toArray());
    }

    private static String id() {
        return "id_" + System.nanoTime();
    }

    private static String event(String data) {
        JsonNode type = Json.parse(data).path("type");
        return (type.isTextual() ? "event: " + type.asText() + "\n" : "") + "data: " + data + "\n\n";
    }

    private static void send(HttpExchange exchange, int status, String body) throws IOException {
        byte[] bytes = body.getBytes(UTF_8);
        exchange.getResponseHeaders()
                .set("Content-Type", body.startsWith("{") ? "application/json" : "text/event-stream");
        exchange.sendResponseHeaders(status, exchange.getRequestMethod().equals("HEAD") ? -1 : bytes.length);
        try (OutputStream out = exchange.getResponseBody()) {
            out.write(exchange.getRequestMethod().equals("HEAD") ? new byte[0] : bytes);
        }
    }
}
