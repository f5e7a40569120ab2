package dev.sprig.hook.migrate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.sprig.config.Event;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.TextFile;
import dev.sprig.host.text.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads the scripts in .husky, and the JSON settings of the lint-staged that they call. */
record HuskyImport(HookImport result, Path checkout) {
    private static final String LINT_STAGED =
            "\\s*((npx|bunx|pnpm|yarn|npm|bun)( exec| run| dlx)?( --[\\w-]*)* )?lint-staged( --?[\\w-]+)*\\s*";

    void read() {
        Path dir = checkout.resolve(".husky");
        if (!Files.isDirectory(dir)) {
            return;
        }
        result.found(
                "take husky out of package.json, delete .husky, run `git config --unset core.hooksPath`, and run `sprig hooks install`");
        for (Path file : FileTree.list(dir)) {
            Optional<Event> event = HookImport.event(FileTree.name(file));
            if (event.isPresent()) {
                readScript(event.get(), TextFile.read(file));
            } else if (Files.isRegularFile(file) && !FileTree.name(file).startsWith(".")) {
                result.leaveOut(".husky/" + FileTree.name(file) + ": sprig has no such event");
            }
        }
    }

    private void readScript(Event event, String script) {
        // Taking a line out of a condition or a loop would break it.
        boolean plain = !Pattern.compile("(?m)^\\s*(if|for|while|case|cd|export|\\w+=|\\w+\\(\\))(\\W|$)|\\\\$")
                .matcher(script)
                .find();
        List<String> pending = new ArrayList<>();
        for (String line : script.lines().toList()) {
            if (plain
                    && event == Event.PRE_COMMIT
                    && line.matches(LINT_STAGED)
                    && lintStaged().isObject()) {
                flush(event, pending);
                addLintStaged();
            } else if (!line.startsWith("#!")
                    && !line.contains("/husky.sh")
                    && !(plain && (line.isBlank() || line.startsWith("#")))) {
                pending.add(line);
                if (line.contains("lint-staged") || line.contains("$0") || line.contains(".husky/")) {
                    result.leaveOut(".husky/" + event.key() + ": kept as it is, and needs a look: " + line.strip());
                }
            }
        }
        flush(event, pending);
    }

    private void flush(Event event, List<String> lines) {
        String script = String.join("\n", lines).strip();
        if (!script.isEmpty()) {
            result.add(event, script.contains("\n") ? "script" : toolOf(script))
                    .put("run", script.contains("\n") ? "set -e\n" + script + "\n" : script);
        }
        lines.clear();
    }

    private JsonNode lintStaged() {
        for (String name : List.of("package.json", ".lintstagedrc.json", ".lintstagedrc")) {
            JsonNode file = Files.isRegularFile(checkout.resolve(name))
                    ? Json.parse(TextFile.read(checkout.resolve(name)))
                    : MissingNode.getInstance();
            JsonNode settings = name.equals("package.json") ? file.path("lint-staged") : file;
            if (settings.isObject()) {
                return settings;
            }
        }
        return MissingNode.getInstance();
    }

    /** Lint-staged adds the files to each command, and stages what it changes. */
    private void addLintStaged() {
        for (Map.Entry<String, JsonNode> entry : lintStaged().properties()) {
            List<String> patterns = HookImport.expand(entry.getKey().replaceFirst("^!\\((.*)\\)$", "!@($1)"));
            if (String.join("", patterns).contains("(")) {
                result.leaveOut("lint-staged: " + entry.getKey() + ", which no gitignore pattern can say");
                continue;
            }
            for (String command : Json.stringOrStrings(entry.getValue())) {
                if (!command.equals("git add")) {
                    result.add(Event.PRE_COMMIT, toolOf(command))
                            .put("run", command + " \"$@\"")
                            .put("fix", true)
                            .set("files", Json.array(patterns));
                }
            }
        }
    }

    private static String toolOf(String command) {
        return Arrays.stream(command.split("\\s+"))
                .filter(word -> !word.matches("npx|npm|pnpm|yarn|bunx?|run|exec|-.*"))
                .findFirst()
                .orElse("script");
    }
}
