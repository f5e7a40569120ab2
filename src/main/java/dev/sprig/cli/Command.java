package dev.sprig.cli;

/** A command declares its arguments in {@link #syntax} as it is constructed. Then it calls the core and words the result. */
abstract class Command {
    final Syntax syntax = new Syntax();

    abstract Result run(Call call);
}
