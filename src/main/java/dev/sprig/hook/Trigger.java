package dev.sprig.hook;

import dev.sprig.config.Event;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * One occurrence of an event.
 *
 * @param dir the checkout that the jobs run in
 * @param gitDir that checkout's own git directory
 * @param arguments git's arguments to the hook
 * @param stdin git's input to the hook; every job gets its own copy
 * @param gitLocation the variables with which git named the repository and the index
 */
public record Trigger(
        Event event, Path dir, Path gitDir, List<String> arguments, String stdin, Map<String, String> gitLocation) {
    public Trigger(Event event, Path dir, Path gitDir) {
        this(event, dir, gitDir, List.of(), "", Map.of());
    }
}
