package dev.sprig.host;

import static java.util.Objects.requireNonNull;

import dev.sprig.host.error.SprigException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/** Work on another thread, whose result or failure arrives at {@link #await}. */
public final class Async<T> {
    private final FutureTask<T> task;

    private Async(Callable<T> work) {
        task = new FutureTask<>(work);
    }

    public static <T> Async<T> start(Callable<T> work) {
        Async<T> background = new Async<>(work);
        Thread thread = new Thread(background.task);
        thread.setDaemon(true);
        thread.start();
        return background;
    }

    /** Applies {@code work} to all items, at most {@code width} at once, and fails only once all have ended. */
    public static <I, T> List<T> map(List<I> items, int width, Function<I, T> work) {
        List<Async<T>> all = new ArrayList<>();
        for (I item : items) {
            all.add(new Async<>(() -> work.apply(item)));
        }
        AtomicInteger next = new AtomicInteger();
        Callable<Boolean> worker = () -> {
            for (int i = next.getAndIncrement(); i < all.size(); i = next.getAndIncrement()) {
                all.get(i).task.run();
            }
            return true;
        };
        List<Async<Boolean>> workers = new ArrayList<>();
        for (int i = 0; i < Math.min(width, items.size()); i++) {
            workers.add(start(worker));
        }
        workers.forEach(Async::await);
        List<T> results = new ArrayList<>();
        all.forEach(one -> results.add(one.await()));
        return results;
    }

    /** How many short processes to run at once. */
    public static int width() {
        return Runtime.getRuntime().availableProcessors() + 1;
    }

    public T await() {
        try {
            return task.get();
        } catch (ExecutionException e) {
            throw SprigException.of(requireNonNull(e.getCause()));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw SprigException.of(e);
        }
    }

    /** As {@link #await()}, but a signal ends the wait. */
    public T await(Cancellation cancellation) {
        Runnable stopper = () -> task.cancel(false);
        cancellation.register(stopper);
        try {
            return await();
        } catch (CancellationException e) {
            cancellation.check();
            throw e;
        } finally {
            cancellation.unregister(stopper);
        }
    }

    public static void pause(Duration time) {
        try {
            Thread.sleep(time.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw SprigException.of(e);
        }
    }
}
