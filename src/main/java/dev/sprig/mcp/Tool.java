package dev.sprig.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.text.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A command as an MCP tool. Only what is listed here can be passed, so no call approves or forces anything. */
record Tool(String name, String description, List<String> command, boolean readOnly, List<Parameter> parameters) {
    /** {@code type} is JSON Schema's. {@code option} is empty for a task's name, which has to be given unless it is a list. */
    record Parameter(String name, String type, String option, String description) {}

    static final String START = "start_agent";
    static final String WAIT = "wait";

    private static final Parameter TASK = new Parameter("task", "string", "", "The task's name.");
    private static final Parameter BASE =
            new Parameter("base", "string", "--base", "The branch to start from and return to.");

    static final List<Tool> ALL = List.of(
            new Tool(
                    "list_tasks",
                    "List the tasks with their agent's state, changes and distance from their base.",
                    List.of("list"),
                    true,
                    List.of()),
            new Tool(
                    "create_task",
                    "Create a task: a branch and a worktree that is ready to work in.",
                    List.of("new"),
                    false,
                    List.of(TASK, BASE)),
            new Tool(
                    START,
                    "Start an agent in the background in a task, creating the task if need be.",
                    List.of("run", "--background"),
                    false,
                    List.of(
                            TASK,
                            new Parameter(
                                    "prompt",
                                    "string",
                                    "--prompt",
                                    "What the agent is to do. It knows nothing of your conversation."),
                            BASE,
                            new Parameter("agent", "string", "--agent", "Such as claude or codex."),
                            new Parameter("model", "string", "--model", "The agent's model."),
                            new Parameter("resume", "boolean", "--resume", "Go on with the task's last session."),
                            new Parameter(
                                    "verify",
                                    "boolean",
                                    "--verify",
                                    "Run the pre-merge jobs afterwards, and hand failures back to the agent."),
                            new Parameter("sandbox", "boolean", "--sandbox", "Let the agent write only to its task."),
                            new Parameter("timeout", "string", "--timeout", "End it after this long, such as 30m."))),
            new Tool(
                    WAIT,
                    "Wait until agents have finished. After a timeout they go on; call it again.",
                    List.of("wait", "--timeout=50s"),
                    true,
                    List.of(
                            new Parameter("tasks", "array", "", "Default: all that are at work."),
                            new Parameter("any", "boolean", "--any", "Return as soon as one has finished."),
                            new Parameter("timeout", "string", "--timeout", "Default: 50s."))),
            new Tool(
                    "read_logs",
                    "Read the end of what a task's agent said and did.",
                    List.of("logs"),
                    true,
                    List.of(TASK)),
            new Tool(
                    "diff",
                    "Show all that a task has changed since its base, committed or not.",
                    List.of("diff"),
                    true,
                    List.of(TASK, new Parameter("stat", "boolean", "--stat", "Only the files."))),
            new Tool(
                    "conflicts",
                    "Show which tasks will conflict with each other or with their base.",
                    List.of("conflicts"),
                    true,
                    List.of()),
            new Tool(
                    "merge",
                    "Run the pre-merge jobs, squash a task into its base, and move it to the trash.",
                    List.of("merge"),
                    false,
                    List.of(
                            TASK,
                            new Parameter("message", "string", "--message", "Default: made from its commits."),
                            new Parameter("keep", "boolean", "--keep", "Do not remove the task."))));

    String schema() {
        ObjectNode schema = Json.object().put("type", "object").put("additionalProperties", false);
        ObjectNode properties = schema.putObject("properties");
        for (Parameter parameter : parameters) {
            ObjectNode property = properties
                    .putObject(parameter.name)
                    .put("type", parameter.type)
                    .put("description", parameter.description);
            if (parameter.type.equals("array")) {
                property.putObject("items").put("type", "string");
            }
        }
        schema.set("required", Json.array(parameters.contains(TASK) ? List.of(TASK.name) : List.of()));
        return Json.compact(schema);
    }

    /** The command line for a call. */
    List<String> arguments(JsonNode given) {
        List<String> args = new ArrayList<>(command);
        args.add("--json");
        for (Map.Entry<String, JsonNode> field : given.properties()) {
            Parameter parameter = parameters.stream()
                    .filter(known -> known.name.equals(field.getKey()))
                    .findFirst()
                    .orElseThrow(() -> misuse("takes no '" + field.getKey() + "'"));
            JsonNode value = field.getValue();
            if (!value.isNull() && !value.getNodeType().name().equalsIgnoreCase(parameter.type)) {
                throw misuse("takes a " + parameter.type + " as '" + parameter.name + "'");
            } else if (value.isBoolean() || value.isNull()) {
                args.addAll(value.asBoolean() ? List.of(parameter.option) : List.of());
            } else if (!parameter.option.isEmpty()) {
                args.add(parameter.option + "=" + value.asText());
            } else {
                (value.isArray() ? Json.strings(value) : List.of(value.asText()))
                        .forEach(task -> args.add(taskName(task)));
            }
        }
        if (parameters.contains(TASK) && !given.hasNonNull(TASK.name)) {
            throw misuse("needs a task");
        } else if (given.path("agent").asText().contains(",")
                || args.stream().anyMatch(arg -> arg.indexOf('\0') >= 0)) {
            throw misuse("takes one agent, and no zero bytes");
        }
        return args;
    }

    private String taskName(String task) {
        if (task.isBlank() || task.startsWith("-")) {
            throw misuse("cannot take '" + task + "' as a task's name");
        }
        return task;
    }

    private SprigException misuse(String problem) {
        return SprigException.usage("usage", name + " " + problem, "See the tool's schema.");
    }
}
