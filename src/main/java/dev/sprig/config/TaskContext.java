package dev.sprig.config;

import dev.sprig.host.Environment;
import dev.sprig.host.template.TemplateValues;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * What templates, jobs and agents are told about a task.
 *
 * @param branch empty on a detached HEAD
 * @param slot 0 for the main checkout, and for a worktree that sprig has not set up
 */
public record TaskContext(
        String name,
        String slug,
        String branch,
        String base,
        String repo,
        Path worktree,
        Path main,
        int slot,
        Map<String, Integer> ports) {
    public TemplateValues variables() {
        Map<String, String> portTexts = new LinkedHashMap<>();
        ports.forEach((port, number) -> portTexts.put(port, number.toString()));
        return new TemplateValues()
                .with("name", name)
                .with("slug", slug)
                .with("branch", branch)
                .with("base", base)
                .with("repo", repo)
                .with("worktree", worktree.toString())
                .with("main", main.toString())
                .with("slot", String.valueOf(slot))
                .with("port", portTexts);
    }

    /** The {@code [env]} table, filled in. A checkout without leased ports does not get the values that name one. */
    public Map<String, String> configured(Config config) {
        Map<String, String> env = new LinkedHashMap<>();
        TemplateValues variables = variables();
        List<String> unleased = config.texts("ports").stream()
                .filter(port -> !ports.containsKey(port))
                .map(port -> "port." + port)
                .toList();
        for (Setting setting : config.under("env")) {
            if (unleased.isEmpty() || Collections.disjoint(unleased, TemplateValues.namedIn(setting.text()))) {
                env.put(setting.name(), setting.render(variables));
            }
        }
        return env;
    }

    /** The environment for jobs, agents and {@code exec}. */
    public Environment environment(Environment caller, Config config) {
        Map<String, String> env = new LinkedHashMap<>(configured(config));
        env.put("SPRIG_TASK", name);
        env.put("SPRIG_BRANCH", branch);
        env.put("SPRIG_BASE", base);
        env.put("SPRIG_REPO", repo);
        env.put("SPRIG_WORKTREE", worktree.toString());
        env.put("SPRIG_MAIN", main.toString());
        env.put("SPRIG_SLOT", String.valueOf(slot));
        ports.forEach((port, number) -> env.put("SPRIG_PORT_" + variableName(port), number.toString()));
        // The caller may stand in another task, whose ports are not this one's.
        List<String> foreign = caller.variables().keySet().stream()
                .filter(key -> key.startsWith("SPRIG_PORT_"))
                .toList();
        return caller.without(foreign).with(env);
    }

    static String variableName(String port) {
        return port.toUpperCase(Locale.ROOT).replace('-', '_');
    }
}
