package dev.sprig.repos.init;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sprig.config.ConfigFiles;
import dev.sprig.git.Excludes;
import dev.sprig.hook.install.Shims;
import dev.sprig.host.Plan;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.Proof;
import dev.sprig.host.file.SafeFiles;
import dev.sprig.project.Project;
import dev.sprig.provision.generate.AgentsMd;
import dev.sprig.provision.generate.StarterConfig;
import dev.sprig.task.OpenProject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What {@code init} does to a repository. It overwrites nothing, so it is safe to repeat. */
public final class Initialisation {
    private final OpenProject opened;
    private final Project project;
    private final Path launcher;
    private final Path checkout;
    private final List<Path> written = new ArrayList<>();

    public Initialisation(OpenProject opened, Path launcher) {
        this.opened = opened;
        this.project = opened.project();
        this.launcher = launcher;
        checkout = project.home();
    }

    public List<Path> written() {
        return List.copyOf(written);
    }

    public boolean installsHooks() {
        return !new Shims(project).isShared();
    }

    public Plan plan() {
        Plan plan = new Plan(opened.host());
        Path file = checkout.resolve(ConfigFiles.SHARED);
        if (!FileTree.exists(file)) {
            byte[] starter = StarterConfig.of(project, checkout).getBytes(UTF_8);
            plan.add(
                    "write " + file,
                    () -> writeConfig(file, starter),
                    () -> SafeFiles.delete(file, Proof.content(starter)));
        }
        if (!project.isBare() || !checkout.equals(project.root())) {
            opened.trust().require(ConfigFiles.committed(checkout).under("templates", "agents-md"));
            plan.add("write sprig's block in " + checkout.resolve("AGENTS.md"), this::writeBlock);
            plan.addCheckpoint(
                    "keep " + ConfigFiles.LOCAL + " out of git",
                    () -> Excludes.ensureIgnored(
                            project.git(checkout), project.commonDir(), List.of(ConfigFiles.LOCAL)));
        }
        if (installsHooks()) {
            plan.addCheckpoint("install the git hooks", () -> new Shims(project).install(launcher));
        }
        return plan;
    }

    private void writeConfig(Path file, byte[] starter) {
        SafeFiles.require(file, Proof.NONE, starter);
        written.add(file);
        opened.trust().approve(ConfigFiles.committed(checkout).all());
    }

    private void writeBlock() throws IOException {
        AgentsMd block = new AgentsMd(project, ConfigFiles.committed(checkout), checkout);
        if (!block.isCurrent()) {
            block.write();
            written.add(block.file());
        }
    }
}
