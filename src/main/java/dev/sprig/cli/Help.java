package dev.sprig.cli;

import dev.sprig.cli.command.Argument;
import dev.sprig.cli.command.Syntax;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.text.Wording;
import java.util.List;
import picocli.CommandLine;

/** Usage text, and what to say when a command line is wrong. */
final class Help {
    private static final int WIDEST = 100;

    private Help() {}

    static CommandLine parser(CommandId verb, Syntax syntax) {
        syntax.spec()
                .name("sprig " + verb.words())
                .usageMessage()
                .description(verb.summary(), "")
                .sortOptions(false)
                .abbreviateSynopsis(true);
        syntax.spec()
                .parser()
                .expandAtFiles(false)
                .overwrittenOptionsAllowed(true)
                .separator("=");
        return new CommandLine(syntax.spec());
    }

    static String of(CommandLine parser, int width) {
        parser.setSeparator(" ")
                .setUsageHelpWidth(width == Integer.MAX_VALUE ? 80 : Math.max(55, Math.min(width, WIDEST)));
        return parser.getUsageMessage(CommandLine.Help.Ansi.OFF);
    }

    static String overview() {
        StringBuilder text = new StringBuilder("""
                sprig gives each task its own git worktree, ready to work in, with an agent.

                Usage: sprig [-C DIR] [--json] [-n] [-y] [-v] COMMAND ...
                       sprig run fix-login "Fix the redirect loop"
                """);
        CommandId.Group group = null;
        for (CommandId verb : CommandId.listed()) {
            if (verb.group() != group) {
                group = verb.group();
                text.append('\n').append(group.title()).append('\n');
            }
            text.append(line(verb));
        }
        return text + "\n`sprig COMMAND --help` shows a command's options.";
    }

    static String of(String word, List<CommandId> below) {
        StringBuilder text = new StringBuilder("Usage: sprig " + word + " COMMAND ...\n\n");
        below.forEach(verb -> text.append(line(verb)));
        return text.toString();
    }

    private static String line(CommandId verb) {
        return "  " + verb.words() + " ".repeat(Math.max(1, 19 - verb.words().length())) + verb.summary() + "\n";
    }

    static SprigException misuse(CommandId verb, CommandLine.ParameterException failure) {
        String message = String.valueOf(failure.getMessage());
        String advice = "";
        if (failure instanceof CommandLine.UnmatchedArgumentException unmatched) {
            String first = unmatched.getUnmatched().get(0).replace(Argument.LITERAL, "");
            message = (unmatched.isUnknownOption() ? "unknown option '" : "one argument too many: '") + first + "'";
            advice = unmatched.isUnknownOption()
                    ? Wording.likely(
                                    first,
                                    failure.getCommandLine()
                                            .getCommandSpec()
                                            .optionsMap()
                                            .keySet())
                            .filter(option -> option.startsWith("--"))
                            .map(option -> "Did you mean " + option + "? ")
                            .orElse("")
                    : verb == CommandId.EXEC
                            ? "Put -- before the command, as in `sprig exec TASK -- npm test`. "
                            : "Put text with spaces in quotes. ";
        }
        return SprigException.usage(
                "usage",
                Character.toLowerCase(message.charAt(0)) + message.substring(1),
                advice + "See `sprig " + verb.words() + " --help`.");
    }
}
