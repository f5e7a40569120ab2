package dev.sprig.cli;

import dev.sprig.agent.profile.Profile;
import dev.sprig.agent.profile.Profiles;
import dev.sprig.cli.command.Globals;
import dev.sprig.cli.command.Syntax;
import dev.sprig.cli.term.OutputFilter;
import dev.sprig.cli.term.Terminal;
import dev.sprig.config.Event;
import dev.sprig.config.Setting;
import dev.sprig.config.trust.Trust;
import dev.sprig.git.Branches;
import dev.sprig.host.Host;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.FileTree;
import dev.sprig.project.Discovery;
import dev.sprig.task.OpenProject;
import dev.sprig.task.Task;
import dev.sprig.task.trash.Trash;
import dev.sprig.task.trash.TrashEntry;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** {@code sprig complete WORD...}: what the last word could become, one candidate to a line. It never fails. */
final class Completion {
    private Completion() {}

    static int run(Host host, Terminal terminal, List<String> words) {
        String partial = words.isEmpty() ? "" : words.get(words.size() - 1);
        StringBuilder lines = new StringBuilder();
        try {
            for (String candidate :
                    candidates(host, new ArrayList<>(words.subList(0, Math.max(0, words.size() - 1))), partial)) {
                lines.append(
                        candidate.startsWith(partial) && candidate.equals(OutputFilter.spell(candidate))
                                ? candidate + "\n"
                                : "");
            }
        } catch (SprigException | UncheckedIOException outsideAProject) {
            lines.setLength(0);
        }
        terminal.printExact(lines.toString());
        return 0;
    }

    private static Collection<String> candidates(Host host, List<String> before, String partial) {
        int option = before.lastIndexOf("-C");
        if (before.contains("--") || (option >= 0 && option == before.size() - 1)) {
            return List.of();
        }
        Host there = option < 0 ? host : host.in(FileTree.real(host.env().resolve(host.cwd(), before.get(option + 1))));
        String word = Cli.takeWord(before);
        word = word.equals("help") ? Cli.takeWord(before) : word;
        String second = CommandId.below(word).isEmpty() ? "" : Cli.takeWord(before);
        if (!partial.startsWith("-")
                && (word.isEmpty()
                        || (second.isEmpty() && !CommandId.below(word).isEmpty()))) {
            Set<String> next = new LinkedHashSet<>();
            for (CommandId verb : word.isEmpty() ? CommandId.listed() : CommandId.below(word)) {
                next.add(verb.words().split(" ")[word.isEmpty() ? 0 : 1]);
            }
            return next;
        }
        Syntax syntax = word.isEmpty()
                ? new Syntax()
                : CommandId.named((word + " " + second).strip()).create().syntax;
        Globals.addTo(syntax);
        return partial.startsWith("-") ? syntax.longOptions() : values(there, word, syntax.labelAfter(before));
    }

    private static Collection<String> values(Host host, String command, String label) {
        boolean named = label.equals("NAME");
        if (label.equals("TASK") || (named && command.equals("run"))) {
            List<String> names = new ArrayList<>();
            for (Task task : opened(host).tasks().all()) {
                names.add(task.name());
            }
            return names;
        } else if (named && command.equals("restore")) {
            return new Trash(Discovery.find(host))
                    .entries().stream().map(TrashEntry::name).distinct().toList();
        }
        return switch (label) {
            case "REF", "B", "BRANCH" -> new Branches(Discovery.find(host).git()).localNames();
            case "A" ->
                new Profiles(host, opened(host).config())
                        .all().stream().map(Profile::name).toList();
            case "EVENT" -> Arrays.stream(Event.values()).map(Event::key).toList();
            case "R" ->
                opened(host).repositories().stream().map(OpenProject::repo).toList();
            case "G" ->
                opened(host).config().under("groups").stream()
                        .map(Setting::name)
                        .toList();
            case "SHELL" -> List.of("bash", "zsh", "fish");
            default -> List.of();
        };
    }

    private static OpenProject opened(Host host) {
        return new OpenProject(Discovery.find(host), Trust.Prompt.NEVER);
    }
}
