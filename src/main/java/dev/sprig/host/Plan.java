package dev.sprig.host;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** The steps of a change, each with its undo. A dry run prints the list; a failure unwinds it. */
public final class Plan {
    /** What a step does or undoes. */
    public interface Action {
        void run() throws IOException;
    }

    private record Step(String description, Action action, Action undo, boolean keepsEarlier) {}

    private final Host host;
    private final List<Step> steps = new ArrayList<>();

    public Plan(Host host) {
        this.host = host;
    }

    /** Adds a step. Its undo runs only if it completed, so a step that fails must leave nothing behind itself. */
    public Plan add(String description, Action action, Action undo) {
        steps.add(new Step(description, action, undo, false));
        return this;
    }

    /** Adds a step that needs no undo of its own. */
    public Plan add(String description, Action action) {
        return add(description, action, () -> {});
    }

    /** Adds a step that keeps the earlier ones: from here on, a failure unwinds nothing before it. */
    public Plan addKeeping(String description, Action action) {
        steps.add(new Step(description, action, () -> {}, true));
        return this;
    }

    public List<String> descriptions() {
        return steps.stream().map(Step::description).toList();
    }

    public void run() {
        Deque<Step> done = new ArrayDeque<>();
        for (Step step : steps) {
            if (step.keepsEarlier()) {
                done.clear();
            }
            try (Reporter.Activity activity = host.reporter().working(step.description())) {
                host.cancellation().check();
                step.action().run();
                done.push(step);
            } catch (IOException | RuntimeException e) {
                unwind(done);
                throw SprigException.of(e);
            }
        }
    }

    private void unwind(Deque<Step> done) {
        for (Step step : done) {
            try {
                step.undo().run();
            } catch (IOException | RuntimeException e) {
                // An earlier undo may delete the folder that holds what this one failed to bring back.
                host.reporter()
                        .warn("could not undo \"" + step.description() + "\", so the steps before it stay: "
                                + SprigException.of(e).getMessage());
                return;
            }
        }
    }
}
