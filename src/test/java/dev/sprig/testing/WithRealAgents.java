package dev.sprig.testing;

import dev.sprig.host.file.TextFile;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;

/**
 * A test of real agents. They run with the scratch environment alone and a dummy key, in a network namespace that
 * has only loopback and the scripted model.
 */
@Tag("slow")
public abstract class WithRealAgents extends InTmux {
    private static final String URL = "http://127.0.0.1:" + ScriptedModel.PORT;

    protected Path model;
    private Process server;
    private String enter;

    @Override
    protected Path scratchParent() {
        return ScratchFolders.ON_DISK;
    }

    @BeforeEach
    public void startModel() throws IOException {
        Stream.of("unshare", "nsenter", "ip", "node").forEach(this::use);
        String user = sh("id -u").equals("0") ? "" : " --user --map-root-user";
        Tools.need(
                trySh(root, "unshare --net" + user + " true").status() == 0,
                "this user cannot make a network namespace");
        model = Files.createDirectory(root.resolve("model"));
        server = shell(
                        root,
                        "exec unshare --net" + user + " sh -c 'ip link set lo up && exec \"$@\"' sh \"$@\"",
                        System.getProperty("java.home") + "/bin/java",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        Stream.of(System.getProperty("java.class.path").split(":"))
                                .map(entry -> Tools.PROJECT.resolve(entry).toString())
                                .collect(Collectors.joining(":")),
                        ScriptedModel.class.getName(),
                        model.toString())
                .redirectErrorStream(true)
                .redirectOutput(model.resolve("log").toFile())
                .start();
        eventually("the model listens", () -> Files.exists(model.resolve("requests")));
        enter = "nsenter --target " + server.pid() + " --net"
                + (user.isEmpty() ? " " : " --user --preserve-credentials ");
    }

    @AfterEach
    public void stopModel() {
        if (server != null) {
            server.destroyForcibly();
        }
    }

    /** A command line that runs inside the namespace. Only there are the agents on the PATH. */
    protected String offline(String command) {
        return enter + "env PATH=" + root.resolve("agents") + ":" + bin + " " + command;
    }

    protected Run launchOffline(String... args) {
        return trySh(repo, offline("sprig \"$@\""), args);
    }

    protected void modelRuns(String command) {
        write(model.resolve("command"), command);
    }

    protected String requests() {
        return TextFile.line(model.resolve("requests"));
    }

    /** The model's name for {@code --model}. */
    protected static String modelOf(String agent) {
        return agent.equals("opencode") ? "script/plain" : agent.equals("claude") ? "sonnet" : "plain";
    }

    /** Installs it as for a user who has been through its first questions and trusts the repository. */
    protected void install(String agent) {
        installUnused(agent);
        if (agent.equals("claude")) {
            write(home.resolve(".claude.json"), """
                    {"hasCompletedOnboarding": true, "customApiKeyResponses": {"approved": ["dummy"]},
                     "projects": {"%s": {"hasTrustDialogAccepted": true}}}
                    """.formatted(repo));
        } else if (agent.equals("codex")) {
            Path settings = home.resolve(".codex/config.toml");
            write(settings, readIfThere(settings) + "[projects.\"%s\"]\ntrust_level = \"trusted\"\n".formatted(repo));
        }
    }

    protected void installUnused(String agent) {
        String arch = System.getProperty("os.arch").equals("aarch64") ? "arm64" : "x64";
        String file = switch (agent) {
            case "claude" -> "@anthropic-ai/claude-code-linux-" + arch + "/claude";
            case "codex" -> "@openai/codex/bin/codex.js";
            case "gemini" -> "@google/gemini-cli/bundle/gemini.js";
            default -> "opencode-linux-" + arch + "/bin/opencode";
        };
        sh(
                root,
                "mkdir -p agents && ln -s \"$1\" \"agents/$2\"",
                Tools.npm(file).toString(),
                agent);
        env.put("SHELL", "/bin/bash");
        switch (agent) {
            case "claude" -> pointClaudeAtModel();
            case "codex" -> pointCodexAtModel();
            case "gemini" -> pointGeminiAtModel();
            default -> pointOpencodeAtModel();
        }
    }

    private void pointClaudeAtModel() {
        env.putAll(Map.of(
                "ANTHROPIC_BASE_URL",
                URL,
                "ANTHROPIC_API_KEY",
                "dummy",
                "CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC",
                "1",
                "DISABLE_AUTOUPDATER",
                "1"));
        // Its welcome screens check the connection to its maker, which this namespace cannot reach.
        write(home.resolve(".claude.json"), "{\"hasCompletedOnboarding\": true}");
    }

    private void pointCodexAtModel() {
        env.put("SCRIPT_KEY", "dummy");
        write(home.resolve(".codex/config.toml"), """
                model_provider = "script"
                check_for_update_on_startup = false
                model_providers.script = { name = "script", base_url = "%s/v1", env_key = "SCRIPT_KEY", wire_api = "responses" }
                analytics.enabled = false
                features = { plugins = false, apps = false, daemon_updates = false, daemon_auto_start = false }
                """.formatted(URL));
    }

    private void pointGeminiAtModel() {
        env.putAll(Map.of("GOOGLE_GEMINI_BASE_URL", URL, "GEMINI_API_KEY", "dummy"));
        write(home.resolve(".gemini/settings.json"), """
                {"security": {"auth": {"selectedType": "gemini-api-key"}}, "privacy": {"usageStatisticsEnabled": false},
                 "general": {"enableAutoUpdate": false, "enableAutoUpdateNotification": false}}
                """);
    }

    private void pointOpencodeAtModel() {
        Stream.of("AUTOUPDATE", "MODELS_FETCH", "LSP_DOWNLOAD", "DEFAULT_PLUGINS")
                .forEach(what -> env.put("OPENCODE_DISABLE_" + what, "1"));
        env.putAll(Map.of("npm_config_offline", "true", "npm_config_registry", URL + "/npm/"));
        write(home.resolve(".config/opencode/opencode.json"), """
                {"share": "disabled", "enabled_providers": ["script"], "model": "script/plain",
                 "provider": {"script": {"npm": "@ai-sdk/openai-compatible", "options": {"baseURL": "%s/v1", "apiKey": "dummy"},
                                         "models": {"plain": {"cost": {"input": 1000, "output": 2000}}}}}}
                """.formatted(URL));
    }
}
