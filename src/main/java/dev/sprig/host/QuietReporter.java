package dev.sprig.host;

import java.nio.file.Path;
import java.util.Map;

/** For one of many things that go on at once: it passes on warnings alone, and never asks. */
public record QuietReporter(Reporter outer) implements Reporter {
    @Override
    public void note(String message) {
        outer.trace(message);
    }

    @Override
    public void warn(String message) {
        outer.warn(message);
    }

    @Override
    public void trace(String message) {
        outer.trace(message);
    }

    @Override
    public Activity working(String what) {
        return () -> {};
    }

    @Override
    public Activity pause() {
        return outer.pause();
    }

    @Override
    public void conceal(Path checkout, Map<String, String> variables) {
        outer.conceal(checkout, variables);
    }

    @Override
    public boolean canAsk() {
        return false;
    }

    @Override
    public boolean confirm(String question, Cancellation cancellation) {
        return false;
    }
}
