package dev.sprig.cli.command;

import dev.sprig.config.Quantity;
import dev.sprig.host.error.SprigException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.ArgSpec;

/** An option or a positional parameter, and after parsing its value. */
public final class Argument {
    /** Put before an argument that starts with a dash and is still no option. No real argument can hold it. */
    public static final String LITERAL = "\0";

    private final ArgSpec spec;
    private final String name;

    Argument(ArgSpec spec, String name) {
        this.spec = spec;
        this.name = name;
    }

    public String name() {
        return name;
    }

    public boolean isSet() {
        return !spec.originalStringValues().isEmpty();
    }

    public List<String> list() {
        List<String> values = new ArrayList<>();
        for (String value : spec.originalStringValues()) {
            values.add(value.replace(LITERAL, ""));
        }
        return values;
    }

    @Nullable
    public String value() {
        List<String> values = list();
        return values.isEmpty() ? null : values.get(values.size() - 1);
    }

    public Optional<String> optional() {
        return Optional.ofNullable(value());
    }

    public String required() {
        return optional()
                .orElseThrow(() -> SprigException.usage("usage", name + " is missing", "Add --help to see the usage."));
    }

    public int number(int fallback, int least) {
        String text = value();
        if (text != null && (!text.matches("\\d{1,6}") || Integer.parseInt(text) < least)) {
            throw SprigException.usage(
                    "usage",
                    name + " takes a number from " + least + " up, not '" + text + "'",
                    "For example: " + name + " 2");
        }
        return text == null ? fallback : Integer.parseInt(text);
    }

    public Optional<Duration> duration() {
        return optional()
                .map(text -> Quantity.duration(text)
                        .orElseThrow(() -> SprigException.usage(
                                "usage",
                                name + " takes a time, not '" + text + "'",
                                "For example: 90s, 5m, 2h or 30d.")));
    }

    /** Fails if more than one of them is set. */
    public static void atMostOne(Argument... arguments) {
        List<String> set = new ArrayList<>();
        for (Argument argument : arguments) {
            if (argument.isSet()) {
                set.add(argument.name);
            }
        }
        if (set.size() > 1) {
            throw SprigException.usage("usage", String.join(" and ", set) + " do not go together", "Choose one.");
        }
    }
}
