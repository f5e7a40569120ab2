package dev.sprig.provision;

import dev.sprig.git.Git;
import dev.sprig.git.GitConfig;
import dev.sprig.host.Environment;
import dev.sprig.host.Plan;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.SafeFiles;
import dev.sprig.host.file.TextFile;
import dev.sprig.host.template.Assets;
import dev.sprig.host.template.TemplateValues;
import dev.sprig.host.text.ShellWords;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;

/** Makes sprig known to git and to the desktop. */
public final class Desktop {
    private static final String ENTRY = "sprig.desktop";
    private static final String SCHEME = "x-scheme-handler/sprig";
    private static final String DEFAULTS = "[Default Applications]";

    private Desktop() {}

    /** Git starts an alias at the top of the worktree, so this one goes back to where the user stands. */
    public static void addAlias(Plan plan, Git git, String launcher, boolean global) {
        String start = "!cd \"./$GIT_PREFIX\" && exec ";
        String scope = global ? "--global" : "--local";
        String existing = GitConfig.get(git, scope, "alias.sprig").orElse(start);
        if (!existing.startsWith(start)) {
            throw SprigException.refused(
                    "in-the-way",
                    "git has an alias sprig already: " + existing,
                    "Remove it with `git config " + scope + " --unset alias.sprig`.");
        }
        plan.add(
                "make `git sprig` work " + (global ? "everywhere" : "in this repository"),
                () -> GitConfig.set(git, scope, "alias.sprig", start + ShellWords.quote(launcher)));
    }

    public static void addUrlHandler(Plan plan, Environment env, String launcher) {
        if (!System.getProperty("os.name").equals("Linux")) {
            throw SprigException.usage("usage", "sprig:// links are for Linux desktops", "Use `sprig new URL`.");
        }
        Path entry = env.dataDir().resolveSibling("applications").resolve(ENTRY);
        // Quoted once as an argument, and its backslashes once more as a value.
        String program = launcher.matches("[\\w./-]+")
                ? launcher
                : '"'
                        + launcher.replaceAll("[\"`$\\\\]", "\\\\$0")
                                .replace("\\", "\\\\")
                                .replace("%", "%%")
                                .replace("\n", "\\n")
                        + '"';
        plan.add("write " + entry, () -> {
            String template = new Assets(env).get("templates/" + ENTRY);
            TextFile.Decoded before = TextFile.open(entry);
            String text = new TemplateValues().with("sprig", program).render(template, ENTRY);
            // Of an entry that is there, only the command changes.
            String command = text.lines()
                    .filter(line -> line.startsWith("Exec="))
                    .findFirst()
                    .orElse("");
            SafeFiles.edit(
                    entry,
                    before,
                    before.text().contains("Exec=")
                            ? before.text().replaceFirst("(?m)^Exec=.*", Matcher.quoteReplacement(command))
                            : before.text() + text);
        });
        Path list = FileTree.real(env.configDir().resolveSibling("mimeapps.list"));
        plan.add("have it open sprig:// links, in " + list, () -> {
            TextFile.Decoded before = TextFile.open(list);
            List<String> lines = new ArrayList<>(before.text()
                    .lines()
                    .filter(line -> !line.startsWith(SCHEME + "="))
                    .toList());
            if (!lines.contains(DEFAULTS)) {
                lines.add(DEFAULTS);
            }
            lines.add(lines.indexOf(DEFAULTS) + 1, SCHEME + "=" + ENTRY);
            SafeFiles.edit(list, before, String.join(before.lineEnd(), lines) + before.lineEnd());
        });
    }
}
