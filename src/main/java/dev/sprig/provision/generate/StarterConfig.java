package dev.sprig.provision.generate;

import dev.sprig.host.template.Assets;
import dev.sprig.host.template.TemplateValues;
import dev.sprig.project.Project;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The sprig.toml that {@code init} proposes for a checkout. */
public final class StarterConfig {
    private StarterConfig() {}

    public static String of(Project project, Path checkout) {
        BuildTools tools = new BuildTools(checkout);
        List<TemplateValues> tests = new ArrayList<>();
        for (BuildTools.Recipe recipe : tools.recipes()) {
            if (recipe.purpose().equals("Test")) {
                tests.add(new TemplateValues().with("command", recipe.command()));
            }
        }
        TemplateValues variables = new TemplateValues()
                .with("base", project.defaultBranch())
                .with("install", tools.isInstallable())
                .with(
                        "presets",
                        tools.presets().stream()
                                .map(preset -> new TemplateValues().with("use", preset))
                                .toList())
                .with("tests", tests);
        return variables.render(new Assets(project.host().env()).get("templates/sprig.toml"), "templates/sprig.toml");
    }
}
