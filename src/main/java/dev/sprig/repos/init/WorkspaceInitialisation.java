package dev.sprig.repos.init;

import static java.util.Objects.requireNonNull;

import dev.sprig.config.Config;
import dev.sprig.config.ConfigFiles;
import dev.sprig.config.Layer;
import dev.sprig.config.TomlFile;
import dev.sprig.git.Remote;
import dev.sprig.hook.install.Shims;
import dev.sprig.host.Plan;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.TextFile;
import dev.sprig.host.template.Assets;
import dev.sprig.host.template.Variables;
import dev.sprig.host.text.Json;
import dev.sprig.host.text.Wording;
import dev.sprig.project.Clones;
import dev.sprig.project.Discovery;
import dev.sprig.project.Project;
import dev.sprig.provision.generate.Stack;
import dev.sprig.task.Repositories;
import dev.sprig.task.Tasks;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What {@code init} does to a folder of clones. Repeated, it adds the repositories that are new. */
public final class WorkspaceInitialisation {
    private final Tasks tasks;
    private final Path file;
    private final Path launcher;
    private final Map<String, Project> found = new LinkedHashMap<>();
    private final String settings;

    /** {@code depth} is 0 for the configured one. */
    public WorkspaceInitialisation(Tasks tasks, Path launcher, int depth, List<String> exclude) {
        this.tasks = tasks;
        this.launcher = launcher;
        Path root = tasks.project().root();
        Config config = tasks.config();
        file = root.resolve(ConfigFiles.SHARED);
        List<String> excluded = new ArrayList<>(config.texts("exclude"));
        excluded.addAll(exclude);
        List<Repositories.Entry> declared =
                config.repos().isEmpty() ? List.of() : tasks.workspace().entries();
        Clones.below(
                        root,
                        depth > 0
                                ? depth
                                : config.find("depth")
                                        .map(setting -> setting.value().asInt())
                                        .orElse(Clones.DEPTH),
                        excluded)
                .named(root)
                .forEach((name, path) -> {
                    if (declared.stream()
                            .noneMatch(entry ->
                                    entry.path().equals(path) || entry.name().equals(name))) {
                        found.put(name, Discovery.repository(tasks.host().in(path), Map.of()));
                    }
                });
        if (found.isEmpty() && declared.isEmpty()) {
            throw SprigException.usage(
                    "no-project",
                    root + " is no git repository, and has none below it",
                    "Run `git init` first, or look deeper with --depth.");
        }
        settings = (depth > 0 ? "depth = " + depth + "\n" : "")
                + (exclude.isEmpty() ? "" : "exclude = " + TomlFile.spell(Json.array(exclude)) + "\n");
    }

    public List<String> added() {
        return List.copyOf(found.keySet());
    }

    public Path file() {
        return file;
    }

    public Plan plan() {
        Plan plan = new Plan(tasks.host());
        if (!found.isEmpty()) {
            plan.add("add " + Wording.some(found.keySet()) + " to " + file, this::write);
        }
        return plan.addKeeping("install the git hooks in each repository", () -> {
            for (Tasks repository : reopened().repositories()) {
                if (!new Shims(repository.project()).isShared()) {
                    new Shims(repository.project()).install(launcher);
                }
            }
        });
    }

    private Tasks reopened() {
        return new Tasks(tasks.project(), entries -> false);
    }

    private void write() {
        TextFile.Decoded before = TextFile.open(file);
        List<Variables> rows = new ArrayList<>();
        found.forEach((name, project) -> rows.add(new Variables()
                .with("key", name.matches("[\\w-]+") ? name : Json.quote(name))
                .with("path", tasks.project().root().relativize(project.root()).toString())
                .with("base", project.defaultBranch())
                .with(
                        "url",
                        project.gitConfig().remotes().stream()
                                .findFirst()
                                .map(remote -> Remote.withoutLogin(
                                        requireNonNull(project.gitConfig().get("remote." + remote + ".url"))))
                                .orElse(""))
                .with(
                        "install",
                        new Stack(project.home()).isInstallable()
                                && !Files.exists(project.home().resolve(ConfigFiles.SHARED)))));
        String text = new Variables()
                .with("new", before.text().isEmpty())
                .with("settings", settings)
                .with("repos", rows)
                .render(new Assets(tasks.host().env()).get("templates/workspace.toml"), "templates/workspace.toml");
        TomlFile.append(file, text);
        Tasks after = reopened();
        for (String name : found.keySet()) {
            Tasks repository = after.workspace().open(name);
            repository
                    .trust()
                    .approve(repository.config().all().stream()
                            .filter(setting -> setting.place().path().size() > 1
                                    && setting.place().path().get(1).equals(name)
                                    && setting.owner() == Layer.Owner.WORKSPACE
                                    && setting.place().path().get(0).equals("repos"))
                            .toList());
        }
    }
}
