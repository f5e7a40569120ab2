package dev.sprig.cli.command;

import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** A command's options and parameters. The model is built in code, since reading annotations slows the start. */
public final class Syntax {
    private final CommandSpec spec = CommandSpec.create();
    private boolean trailing;

    public CommandSpec spec() {
        return spec;
    }

    /** {@code names} are separated by spaces, the long one last. */
    public Argument flag(String names, String help) {
        return add(OptionSpec.builder(names.split(" "))
                .type(boolean.class)
                .arity("0")
                .description(help));
    }

    public Argument option(String names, String label, String help) {
        return add(OptionSpec.builder(names.split(" "))
                .type(String.class)
                .paramLabel(label)
                .description(help));
    }

    /** An option that may be repeated; {@code arity} is how many values each use takes. */
    public Argument options(String names, String label, String arity, String help) {
        return add(OptionSpec.builder(names.split(" "))
                .type(String[].class)
                .arity(arity)
                .paramLabel(label)
                .description(help));
    }

    private Argument add(OptionSpec.Builder builder) {
        OptionSpec option = builder.order(spec.options().size()).build();
        spec.addOption(option);
        return new Argument(option, option.longestName());
    }

    public Argument required(String label, String help) {
        return positional(label, help, "1");
    }

    public Argument optional(String label, String help) {
        return positional(label, help, "0..1");
    }

    public Argument rest(String label, String help) {
        return positional(label, help, "0..*");
    }

    /** The usual first parameter. */
    public Argument task() {
        return optional("TASK", "A name, branch or path. Default: the task you are in.");
    }

    private Argument positional(String label, String help, String arity) {
        boolean many = arity.endsWith("*");
        PositionalParamSpec parameter = PositionalParamSpec.builder()
                .index(spec.positionalParameters().size() + (many ? "..*" : ""))
                .type(many ? String[].class : String.class)
                .arity(arity)
                .required(arity.equals("1"))
                .paramLabel(label)
                .description(help)
                .build();
        spec.addPositional(parameter);
        return new Argument(parameter, label);
    }

    /** Makes all that follows {@code --} the business of another program. */
    public void trailing(String help) {
        trailing = true;
        spec.usageMessage().footer("", help);
    }

    public List<String> longOptions() {
        return spec.options().stream().map(OptionSpec::longestName).toList();
    }

    /** The label of the value that would follow these arguments, or nothing. */
    public String labelAfter(List<String> arguments) {
        int position = 0;
        String pending = "";
        for (String argument : arguments) {
            OptionSpec option = spec.optionsMap().get(argument);
            position += option == null && pending.isEmpty() && !argument.startsWith("-") ? 1 : 0;
            pending = option != null && option.arity().max() > 0 ? option.paramLabel() : "";
        }
        for (PositionalParamSpec parameter : spec.positionalParameters()) {
            if (pending.isEmpty() && parameter.index().contains(position)) {
                return parameter.paramLabel();
            }
        }
        return pending;
    }

    public boolean hasTrailing() {
        return trailing;
    }
}
