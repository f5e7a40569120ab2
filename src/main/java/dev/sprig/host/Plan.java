package dev.sprig.host;

import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.IoAction;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The steps of a change, each with its undo. A dry run prints the list; a failure unwinds it. */
public final class Plan {

    /** Runs an action while something is held. */
    public interface Guard {
        void run(IoAction action) throws IOException;
    }

    private record Step(List<String> descriptions, IoAction action, IoAction undo, boolean keepsEarlier) {}

    private final Host host;
    private final List<Step> steps = new ArrayList<>();
    private final Deque<Step> done = new ArrayDeque<>();
    private final Map<Integer, Guard> guards = new HashMap<>();

    public Plan(Host host) {
        this.host = host;
    }

    /** Adds a step. Its undo runs only if it completed, so a step that fails must leave nothing behind itself. */
    public Plan add(String description, IoAction action, IoAction undo) {
        steps.add(new Step(List.of(description), action, undo, false));
        return this;
    }

    /** Adds a step that needs no undo of its own. */
    public Plan add(String description, IoAction action) {
        return add(description, action, () -> {});
    }

    /** Adds a step that keeps the earlier ones: from here on, a failure unwinds nothing before it. */
    public Plan addCheckpoint(String description, IoAction action) {
        steps.add(new Step(List.of(description), action, () -> {}, true));
        return this;
    }

    /** Adds a step that follows the change itself. That has happened, so a failure is only a warning. */
    public Plan addFinishing(String description, IoAction action) {
        return addCheckpoint(description, () -> finish(host, description, action));
    }

    /** Runs such a step outside any plan. */
    public static void finish(Host host, String description, IoAction action) {
        try {
            action.run();
        } catch (IOException | UncheckedIOException | SprigException e) {
            host.cancellation().check();
            host.reporter()
                    .warn("could not " + description + ": "
                            + SprigException.of(e).getMessage());
        }
    }

    /** The steps that are added from here on run inside {@code guard}, and so does the undo of all. */
    public Plan guardRest(Guard guard) {
        guards.put(steps.size(), guard);
        return this;
    }

    /** Adds named plans that run side by side. If one fails, or a later step does, all are undone. */
    public Plan addTogether(Map<String, Plan> plans) {
        List<String> descriptions = new ArrayList<>();
        plans.forEach((name, plan) -> plan.descriptions().forEach(step -> descriptions.add(name + ": " + step)));
        IoAction undo = () -> plans.values().forEach(Plan::unwind);
        steps.add(new Step(
                descriptions,
                () -> {
                    try {
                        Async.map(List.copyOf(plans.entrySet()), Async.width() + 1, named -> {
                            try {
                                named.getValue().run();
                                return true;
                            } catch (SprigException e) {
                                throw e.about(named.getKey());
                            }
                        });
                    } catch (SprigException e) {
                        undo.run();
                        throw e;
                    }
                },
                undo,
                false));
        return this;
    }

    public List<String> descriptions() {
        return steps.stream().flatMap(step -> step.descriptions().stream()).toList();
    }

    public void run() {
        run(0);
    }

    private void run(int next) {
        try {
            Guard guard = guards.remove(next);
            if (guard != null) {
                guard.run(() -> run(next));
            } else if (next < steps.size()) {
                int position = next;
                do {
                    perform(steps.get(position++));
                } while (position < steps.size() && !guards.containsKey(position));
                run(position);
            }
        } catch (IOException | RuntimeException e) {
            unwind();
            throw SprigException.of(e);
        } catch (Error e) {
            unwind();
            throw e;
        }
    }

    private void perform(Step step) throws IOException {
        if (step.keepsEarlier()) {
            done.clear();
        }
        try (Reporter.Activity activity =
                host.reporter().working(step.descriptions().get(0))) {
            host.cancellation().check();
            step.action().run();
            done.push(step);
        }
    }

    private void unwind() {
        while (!done.isEmpty()) {
            Step step = done.pop();
            try {
                step.undo().run();
            } catch (IOException | RuntimeException e) {
                // An earlier undo may delete the folder that holds what this one failed to bring back.
                host.reporter()
                        .warn("could not undo \"" + step.descriptions().get(0) + "\", so the steps before it stay: "
                                + SprigException.of(e).getMessage());
                done.clear();
            }
        }
    }
}
