package dev.sprig.host;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Runs things side by side, each once those that it depends on have ended well. */
public final class Scheduler {
    private Scheduler() {}

    /**
     * At most {@code width} run at once, and a failure is thrown only once all have ended.
     *
     * @param waitsFor whether the first item depends on the second, which comes before it in the list
     */
    public static <I, T> List<T> run(List<I> items, int width, BiPredicate<I, I> waitsFor, Function<I, T> work) {
        if (items.size() == 1) {
            return List.of(work.apply(items.get(0)));
        }
        Semaphore room = new Semaphore(width);
        List<Async<T>> started = new ArrayList<>();
        for (I item : items) {
            List<Async<T>> first = IntStream.range(0, started.size())
                    .filter(earlier -> waitsFor.test(item, items.get(earlier)))
                    .mapToObj(started::get)
                    .toList();
            started.add(Async.start(() -> {
                first.forEach(Async::await);
                room.acquire();
                try {
                    return work.apply(item);
                } finally {
                    room.release();
                }
            }));
        }
        return Async.map(started, started.size(), Async::await);
    }
}
