package dev.sprig.host;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;

/** The steps of a change, each with its undo. A dry run prints the list; a failure unwinds it. */
public final class Plan {
    /** What a step does or undoes. */
    public interface Action {
        void run() throws IOException;
    }

    private record Step(List<String> descriptions, Action action, Action undo, boolean keepsEarlier) {}

    private final Host host;
    private final List<Step> steps = new ArrayList<>();
    private final Deque<Step> done = new ArrayDeque<>();

    public Plan(Host host) {
        this.host = host;
    }

    /** Adds a step. Its undo runs only if it completed, so a step that fails must leave nothing behind itself. */
    public Plan add(String description, Action action, Action undo) {
        steps.add(new Step(List.of(description), action, undo, false));
        return this;
    }

    /** Adds a step that needs no undo of its own. */
    public Plan add(String description, Action action) {
        return add(description, action, () -> {});
    }

    /** Adds a step that keeps the earlier ones: from here on, a failure unwinds nothing before it. */
    public Plan addKeeping(String description, Action action) {
        steps.add(new Step(List.of(description), action, () -> {}, true));
        return this;
    }

    /** Adds named plans that run side by side. If one fails, or a later step does, all are undone. */
    public Plan addTogether(Map<String, Plan> plans) {
        List<String> descriptions = new ArrayList<>();
        plans.forEach((name, plan) -> plan.descriptions().forEach(step -> descriptions.add(name + ": " + step)));
        Action undo = () -> plans.values().forEach(Plan::unwind);
        steps.add(new Step(
                descriptions,
                () -> {
                    try {
                        Background.map(List.copyOf(plans.entrySet()), Background.width() + 1, named -> {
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
        for (Step step : steps) {
            if (step.keepsEarlier()) {
                done.clear();
            }
            try (Reporter.Activity activity =
                    host.reporter().working(step.descriptions().get(0))) {
                host.cancellation().check();
                step.action().run();
                done.push(step);
            } catch (IOException | RuntimeException e) {
                unwind();
                throw SprigException.of(e);
            }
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
