package dev.sprig.provision.generate;

import dev.sprig.config.Config;
import dev.sprig.config.Setting;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.TextFile;
import dev.sprig.host.template.Assets;
import dev.sprig.host.template.TemplateValues;
import dev.sprig.project.Project;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Finds a template: the file that {@code [templates]} names, else the user's override, else sprig's own. */
public final class Templates {
    private Templates() {}

    public static String render(Project project, Config config, String key, String asset, TemplateValues variables) {
        Optional<Setting> configured = config.find("templates", key);
        if (configured.isPresent()) {
            return variables.render(
                    read(project, configured.get()), configured.get().text());
        }
        Assets assets = new Assets(project.host().env());
        return variables.render(assets.get("templates/" + asset), assets.origin("templates/" + asset));
    }

    /** The file that a setting names, relative to the file that the setting stands in. */
    public static String read(Project project, Setting setting) {
        Path dir = FileTree.parent(Path.of(setting.place().file().name()));
        Path file = project.host().env().resolve(dir, setting.text());
        if (!Files.isRegularFile(file)) {
            throw setting.place().error("the template " + file + " does not exist", "Create it, or correct the path.");
        }
        return TextFile.read(file);
    }
}
