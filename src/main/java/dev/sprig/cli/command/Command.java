package dev.sprig.cli.command;

import dev.sprig.host.error.SprigException;

/** A command declares its arguments in {@link #syntax} as it is constructed. Then it calls the core and words the result. */
public abstract class Command {
    public final Syntax syntax = new Syntax();

    public abstract Result run(Invocation call);

    /** The failure for a command line that makes no sense. */
    public static SprigException usage(String problem, String hint) {
        return SprigException.usage("usage", problem, hint);
    }
}
