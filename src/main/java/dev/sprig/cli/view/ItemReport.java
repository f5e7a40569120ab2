package dev.sprig.cli.view;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Result;
import dev.sprig.host.error.SprigException;
import dev.sprig.task.ItemResult;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Words the outcome of a command that goes on after a failure. */
public final class ItemReport {
    record Items(@JsonUnwrapped @Nullable Object head, List<ItemResult> results) {}

    private ItemReport() {}

    public static Result of(Invocation call, @Nullable Object head, String before, List<ItemResult> items) {
        return of(call, head, before, items, "");
    }

    /** The JSON starts with the fields of the record {@code head}. The status is 3 only if every failure is a refusal. */
    public static Result of(
            Invocation call, @Nullable Object head, String before, List<ItemResult> items, String after) {
        StringBuilder text = new StringBuilder(before);
        List<SprigException> failures = new ArrayList<>();
        for (ItemResult item : items) {
            SprigException failure = item.failure();
            if (failure == null) {
                text.append(item.name() + " " + item.detail() + "\n");
            } else {
                failures.add(failure.getMessage().contains(item.name()) ? failure : failure.about(item.name()));
            }
        }
        call.show(text + after);
        IntStream statuses =
                failures.stream().mapToInt(failure -> failure.kind().status());
        return call.fail(Result.of(new Items(head, items), ""), failures)
                .withStatus(statuses.min().orElse(0));
    }
}
