package dev.sprig.cli.command;

/** The options of every command, which may also stand before it. */
public record Globals(Arg<String> directory, Arg<?> json, Arg<?> dryRun, Arg<?> yes, Arg<?> verbose, Arg<?> help) {
    public static Globals addTo(Syntax syntax) {
        return new Globals(
                syntax.options("-C", "DIR", "Act as if started in DIR."),
                syntax.flag("--json", "Print one JSON document."),
                syntax.flag("-n --dry-run", "Show what would be done, and change nothing."),
                syntax.flag("-y --yes", "Go ahead without asking."),
                syntax.flag("-v --verbose", "Show each child command with its time."),
                syntax.flag("-h --help", "Show this help."));
    }
}
