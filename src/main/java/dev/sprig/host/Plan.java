package dev.sprig.host;

import static java.util.Objects.requireNonNull;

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
import java.util.function.BiPredicate;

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

    /** Adds another plan's steps, each after this name unless that is empty. */
    public Plan include(String name, Plan other) {
        other.guards.forEach((position, guard) -> guards.put(steps.size() + position, guard));
        for (Step step : other.steps) {
            steps.add(new Step(named(name, step.descriptions()), step.action(), step.undo(), step.keepsEarlier()));
        }
        return this;
    }

    /**
     * Adds named plans that run side by side; one without a name stands for itself. If one fails, or a later step does, all
     * are undone as far as their own checkpoints allow.
     *
     * @param waitsFor whether the first name's plan has to wait for the second's
     */
    public Plan addTogether(Map<String, Plan> plans, BiPredicate<String, String> waitsFor) {
        if (plans.containsKey("")) {
            return include("", plans.get(""));
        }
        List<String> descriptions = new ArrayList<>();
        plans.forEach((name, plan) -> descriptions.addAll(named(name, plan.descriptions())));
        boolean keeps = plans.values().stream()
                .anyMatch(plan -> !plan.steps.isEmpty()
                        && plan.steps.get(plan.steps.size() - 1).keepsEarlier());
        IoAction undo = () -> plans.values().forEach(Plan::unwind);
        IoAction action = () -> {
            try {
                Scheduler.run(
                        List.copyOf(plans.keySet()),
                        keeps ? Math.max(8, Async.width()) : Async.width() + 1,
                        waitsFor,
                        name -> {
                            try {
                                requireNonNull(plans.get(name)).run();
                                return true;
                            } catch (SprigException e) {
                                throw e.about(name);
                            }
                        });
            } catch (SprigException e) {
                undo.run();
                throw e;
            }
        };
        if (!descriptions.isEmpty()) {
            steps.add(new Step(descriptions, action, undo, keeps));
        }
        return this;
    }

    private static List<String> named(String name, List<String> descriptions) {
        return name.isEmpty()
                ? descriptions
                : descriptions.stream().map(step -> name + ": " + step).toList();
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
