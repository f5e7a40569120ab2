package dev.sprig.cli.command;

/** A command declares its arguments in {@link #syntax} as it is constructed. Then it calls the core and words the result. */
public abstract class Command {
    public final Syntax syntax = new Syntax();

    public abstract Result run(Invocation call);
}
