package dev.sprig.config;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sprig.host.FileTree;
import dev.sprig.host.Host;
import dev.sprig.host.Json;
import dev.sprig.host.RecordFile;
import dev.sprig.host.SprigException;
import dev.sprig.host.Wording;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The user's approval of what a repository's files say. It is kept outside the repository, per project and entry,
 * and holds for the exact value that was approved.
 */
public final class Trust {
    /** Asks the user, who has been shown the entries. */
    public interface Prompt {
        boolean approve(List<Setting> entries);
    }

    private final Host host;
    private final Path commonDir;
    private final Path root;
    private final Prompt prompt;
    private final @Nullable Trust workspace;

    /** {@code root} is the project's folder; what lies below it is inside the project. */
    public Trust(Host host, Path commonDir, Path root, Prompt prompt, @Nullable Trust workspace) {
        this.workspace = workspace;
        this.host = host;
        this.commonDir = commonDir;
        this.root = root;
        this.prompt = prompt;
    }

    /** Returns once all of these are approved, asking if it can. Otherwise it refuses. */
    public void require(Collection<Setting> settings) {
        List<Setting> pending = pending(settings);
        if (pending.isEmpty()) {
            return;
        }
        if (!prompt.approve(pending)) {
            throw SprigException.refused(
                    "not-approved",
                    pending.get(0).place().file().name() + " has entries that you have not approved: "
                            + Wording.some(pending.stream().map(Setting::key).toList()),
                    "Review and approve them with `sprig trust`; without a terminal, `sprig trust --yes`.");
        }
        approve(pending);
    }

    public List<Setting> pending(Collection<Setting> settings) {
        List<Setting> pending = new ArrayList<>();
        for (Setting setting : settings) {
            if (needsApproval(setting)) {
                pending.add(setting);
            }
        }
        if (!pending.isEmpty()) {
            Set<String> approved = approved(file().read().orElseGet(Json::object));
            Set<String> outer = workspace == null
                    ? Set.of()
                    : approved(workspace.file().read().orElseGet(Json::object));
            pending.removeIf(setting ->
                    (setting.owner() == Layer.Owner.WORKSPACE ? outer : approved).contains(fingerprint(setting)));
        }
        return pending;
    }

    public void approve(Collection<Setting> settings) {
        for (Setting setting : settings) {
            if (needsApproval(setting)) {
                (setting.owner() == Layer.Owner.WORKSPACE ? requireNonNull(workspace) : this)
                        .add(List.of(fingerprint(setting)));
            }
        }
    }

    private void add(Collection<String> fingerprints) {
        FileTree.createPrivate(host.env().stateDir());
        file().update(record -> {
            Set<String> approved = approved(record);
            approved.addAll(fingerprints);
            record.put("project", commonDir.toString()).set("approved", Json.array(approved));
        });
    }

    /** After sprig itself has moved the project's git directory. */
    public void takeOver(Path oldCommonDir) {
        Trust old = new Trust(host, oldCommonDir, root, prompt, null);
        old.file().read().ifPresent(record -> add(approved(record)));
        old.revokeAll();
    }

    public void revokeAll() {
        file().delete();
    }

    /** Whether the entry is the repository's, and runs a program, sets a child's environment or reaches outside. */
    public boolean needsApproval(Setting setting) {
        if (setting.owner() == Layer.Owner.SPRIG || setting.owner() == Layer.Owner.USER) {
            return false;
        }
        return switch (setting.path().get(0)) {
            case "env", "editor", "agents", "wrapper", "sandbox", "mcp" -> true;
            case "hooks" -> Job.runsProgram(setting);
            case "path" -> !isUsualPlace(setting.text());
            case "repos" -> setting.path().size() == 3 && setting.name().equals("path") && reachesOutside(setting);
            case "worktrees" ->
                setting.value().findValuesAsText("dir").stream()
                        .anyMatch(dir -> dir.contains("{{") || !isUsualPlace(dir));
            case "layers" ->
                setting.value()
                        .valueStream()
                        .anyMatch(layer -> layer.has("url")
                                || reachesOutside(
                                        setting, layer.path("path").asText().strip()));
            case "templates" -> reachesOutside(setting);
            case "files" ->
                (setting.key().equals("files.from") || (setting.path().size() == 3 && !isInline(setting)))
                        && reachesOutside(setting);
            default -> false;
        };
    }

    /** Whether a value of {@code files.render} is the template itself, and not the name of its file. */
    public static boolean isInline(Setting template) {
        return template.text().contains("{{") || template.text().contains("\n");
    }

    /** Beside the project under its own name, or inside it without a link or git's own folder on the way. */
    private boolean isUsualPlace(String template) {
        String rest = template.startsWith("../{{repo}}") ? template.substring("../{{repo}}".length()) : template;
        String fixed = rest.replace("{{slug}}", "x").replace("{{repo}}", "x");
        if (fixed.contains("{{")
                || fixed.contains("..")
                || fixed.toLowerCase(Locale.ROOT).contains(".git")) {
            return false;
        }
        return !rest.equals(template)
                || FileTree.real(host.env().resolve(root, fixed)).startsWith(root);
    }

    private boolean reachesOutside(Setting setting) {
        return reachesOutside(setting, setting.text());
    }

    private boolean reachesOutside(Setting setting, String written) {
        Path home = FileTree.parent(Path.of(setting.place().file().name()));
        Path target = FileTree.real(host.env().resolve(home, written));
        return !(target.startsWith(root) || target.startsWith(home)) || target.startsWith(commonDir);
    }

    private static Set<String> approved(JsonNode record) {
        return new LinkedHashSet<>(Json.strings(record.path("approved")));
    }

    /** The entry spelled out: comparing text needs no hash function, which is slow to load in a hook. */
    private static String fingerprint(Setting setting) {
        return setting.key() + " = " + Json.compact(setting.value());
    }

    private RecordFile file() {
        return new RecordFile(
                host.env().stateDir().resolve("approvals" + commonDir).resolve("approved.json"));
    }
}
