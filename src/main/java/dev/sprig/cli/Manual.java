package dev.sprig.cli;

import dev.sprig.cli.command.Globals;
import dev.sprig.cli.command.Syntax;
import dev.sprig.config.JsonSchema;
import dev.sprig.host.file.SafeFiles;
import dev.sprig.host.file.TextFile;
import dev.sprig.host.text.Json;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Writes what follows from the code: the command reference, the JSON Schema and the man pages. */
public final class Manual {
    private static final int WIDTH = 100;

    private Manual() {}

    /** {@code docs DIR} writes the two files of docs/, and {@code man DIR} the man pages. */
    public static void main(String[] args) {
        (args[0].equals("man") ? manPages() : docs()).forEach((name, text) -> {
            Path file = Path.of(args[1]).toAbsolutePath().resolve(name);
            SafeFiles.edit(file, TextFile.open(file), text);
        });
    }

    static Map<String, String> docs() {
        Syntax globals = new Syntax();
        Globals.addTo(globals);
        StringBuilder text = new StringBuilder(
                "# Commands\n\n<!-- Generated: java -cp target/sprig.jar dev.sprig.cli.Manual docs docs -->\n\nEvery command takes these, before or after its name:\n\n```text\n"
                        + Help.parser(CommandId.LIST, globals)
                                .setSeparator(" ")
                                .setUsageHelpWidth(WIDTH)
                                .getHelp()
                                .optionList()
                        + "```\n");
        CommandId.byTitle().forEach((title, commands) -> {
            text.append("\n## " + title + "\n");
            for (CommandId verb : commands) {
                String help = Help.of(Help.parser(verb, verb.create().syntax), WIDTH);
                text.append("\n### " + verb.words() + "\n\n```text\n" + help.stripTrailing() + "\n```\n");
            }
        });
        return Map.of("commands.md", text.toString(), "sprig.schema.json", Json.pretty(JsonSchema.ofConfig()) + "\n");
    }

    private static Map<String, String> manPages() {
        Map<String, String> pages = new TreeMap<>();
        StringBuilder overview = new StringBuilder(head(
                        "sprig",
                        "a git worktree for every task, ready to work in, with a coding agent in it",
                        "sprig [OPTIONS] COMMAND ...")
                + ".SH COMMANDS\n");
        for (CommandId verb : CommandId.listed()) {
            String name = "sprig-" + verb.words().replace(' ', '-');
            Syntax syntax = verb.create().syntax;
            Globals.addTo(syntax);
            CommandLine parser = Help.parser(verb, syntax);
            StringBuilder page = new StringBuilder(
                    head(name, verb.summary(), parser.getHelp().synopsis(0).strip()) + ".SH OPTIONS\n");
            CommandSpec spec = syntax.spec();
            for (PositionalParamSpec parameter : spec.positionalParameters()) {
                page.append(item(parameter.paramLabel(), parameter.description()));
            }
            for (OptionSpec option : spec.options()) {
                String value = option.arity().max() > 0 ? " " + option.paramLabel() : "";
                page.append(item(String.join(", ", option.names()) + value, option.description()));
            }
            String footer = String.join(" ", spec.usageMessage().footer()).strip();
            pages.put(name + ".1", page + ".PP\n" + roff(footer) + "\n.SH SEE ALSO\n.BR sprig (1)\n");
            overview.append(item(name + "(1)", verb.summary()));
        }
        pages.put(
                "sprig.1",
                overview + ".SH EXIT STATUS\n" + item("0", "Done.") + item("1", "Failed.")
                        + item("2", "Bad usage or configuration.")
                        + item("3", "Refused, to protect work or for want of approval.")
                        + ".SH SEE ALSO\nThe manual is in share/doc/sprig.\n");
        return pages;
    }

    private static String head(String name, String summary, String synopsis) {
        return ".TH " + name.toUpperCase(Locale.ROOT) + " 1 \"\" \"sprig " + Cli.version() + "\"\n.SH NAME\n" + name
                + " \\- " + roff(summary) + "\n.SH SYNOPSIS\n" + roff(synopsis) + "\n";
    }

    private static String item(String term, String... text) {
        return ".TP\n\\fB" + roff(term) + "\\fR\n" + roff(String.join(" ", text)) + "\n";
    }

    private static String roff(String text) {
        return "\\&"
                + text.replace("\\", "\\e")
                        .replace("-", "\\-")
                        .replace("'", "\\(aq")
                        .replace("`", "\\(ga");
    }
}
