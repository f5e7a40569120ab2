package dev.sprig.provision.generate;

import dev.sprig.host.template.Assets;
import dev.sprig.host.template.Variables;
import dev.sprig.project.Project;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The sprig.toml that {@code init} proposes for a checkout. */
public final class StarterConfig {
    private StarterConfig() {}

    public static String of(Project project, Path checkout) {
        Stack stack = new Stack(checkout);
        List<Variables> tests = new ArrayList<>();
        for (Stack.Recipe recipe : stack.recipes()) {
            if (recipe.purpose().equals("Test")) {
                tests.add(new Variables().with("command", recipe.command()));
            }
        }
        Variables variables = new Variables()
                .with("base", project.defaultBranch())
                .with("install", stack.isInstallable())
                .with(
                        "presets",
                        stack.presets().stream()
                                .map(preset -> new Variables().with("use", preset))
                                .toList())
                .with("tests", tests);
        return variables.render(new Assets(project.host().env()).get("templates/sprig.toml"), "templates/sprig.toml");
    }
}
