package dev.sprig.cli.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.ArgSpec;

/** An option or a positional parameter, and after parsing the value that picocli has converted. */
public final class Arg<T> {
    /** Put before an argument that starts with a dash and is still no option. No real argument can hold it. */
    public static final String LITERAL = "\0";

    private final ArgSpec spec;
    private final String name;
    private final Class<T> type;
    private final List<Arg<?>> alternatives = new ArrayList<>();

    Arg(ArgSpec spec, String name, Class<T> type) {
        this.spec = spec;
        this.name = name;
        this.type = type;
    }

    /** Allows only one of these and this. Picocli's groups would show in the help, and cannot overlap. */
    public Arg<T> insteadOf(Arg<?>... others) {
        alternatives.addAll(List.of(others));
        return this;
    }

    /** Allows none of these beside this, though they may go together. */
    public void excludes(Arg<?>... others) {
        for (Arg<?> other : others) {
            other.alternatives.add(this);
        }
    }

    void checkAlternatives() {
        List<String> given = new ArrayList<>();
        for (Arg<?> other : alternatives) {
            if (isSet() && other.isSet()) {
                given.add(other.name);
            }
        }
        if (!given.isEmpty()) {
            throw Command.usage(String.join(" and ", given) + " and " + name + " do not go together", "Choose one.");
        }
    }

    public boolean isSet() {
        return !spec.originalStringValues().isEmpty();
    }

    public List<T> list() {
        List<T> values = new ArrayList<>();
        if (isSet()) {
            Object value = spec.getValue();
            for (Object each : value instanceof Object[] several ? several : new Object[] {value}) {
                values.add(type.cast(each));
            }
        }
        return values;
    }

    public Optional<T> optional() {
        List<T> values = list();
        return values.isEmpty() ? Optional.empty() : Optional.of(values.get(values.size() - 1));
    }

    public @Nullable T value() {
        return optional().orElse(null);
    }

    public T orElse(T fallback) {
        return optional().orElse(fallback);
    }

    public T required() {
        return optional().orElseThrow(() -> Command.usage(name + " is missing", "Add --help to see the usage."));
    }
}
