package dev.sprig.host;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A program that is to own the terminal, such as an agent, a shell or an editor. */
public record Launch(List<String> argv, Path dir, Environment env) {
    /** Fails early, and by name, if the program is not installed. */
    public static Launch of(List<String> argv, Path dir, Environment env) {
        List<String> located = new ArrayList<>(argv);
        located.set(0, Child.locate(env, dir, argv.get(0)).toString());
        return new Launch(located, dir, env);
    }
}
