package dev.sprig.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sprig.cli.term.Terminal;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.IoAction;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class PlanTest {
    private static final IoAction FAIL = () -> {
        throw SprigException.failed("broken", "it broke", "Mend it.");
    };

    private final List<String> log = new CopyOnWriteArrayList<>();
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();
    private final Environment env = new Environment(Map.of());
    private final Terminal terminal =
            new Terminal(InputStream.nullInputStream(), OutputStream.nullOutputStream(), err, "", env);
    private final Host host = new Host(env, Path.of("/"), Clock.systemUTC(), terminal.messages(), new Cancellation());

    /** A plan whose steps log their names, and "-NAME" when they are undone. */
    private Plan steps(String... names) {
        Plan plan = new Plan(host);
        for (String name : names) {
            plan.add(name, logging(name), logging("-" + name));
        }
        return plan;
    }

    private IoAction logging(String entry) {
        return () -> log.add(entry);
    }

    @Test
    void describingRunsNothing() {
        assertThat(steps("a", "b").descriptions()).containsExactly("a", "b");
        assertThat(log).isEmpty();
    }

    @Test
    void stepsRunInOrder() {
        steps("a", "b").run();
        assertThat(log).containsExactly("a", "b");
    }

    @Test
    void aFailureUndoesTheCompletedStepsLastFirst() {
        Plan plan = steps("a", "b").add("c", FAIL, logging("-c")).add("d", logging("d"));
        assertThatThrownBy(plan::run).hasMessage("it broke");
        assertThat(log).containsExactly("a", "b", "-b", "-a");
    }

    @Test
    void aCheckpointKeepsWhatCameBefore() {
        Plan plan = steps("a")
                .addCheckpoint("b", logging("b"))
                .add("c", logging("c"), logging("-c"))
                .add("d", FAIL);
        assertThatThrownBy(plan::run).hasMessage("it broke");
        assertThat(log).containsExactly("a", "b", "c", "-c");
    }

    @Test
    void aFailureInAFinishingStepIsAWarning() {
        steps("a").addFinishing("tidy up", FAIL).add("b", logging("b")).run();
        assertThat(log).containsExactly("a", "b");
        assertThat(err.toString(StandardCharsets.UTF_8)).contains("could not tidy up: it broke");
    }

    @Test
    void anUndoThatFailsKeepsTheStepsBeforeIt() {
        Plan plan = steps("a").add("b", logging("b"), FAIL).add("c", FAIL);
        assertThatThrownBy(plan::run).hasMessage("it broke");
        assertThat(log).containsExactly("a", "b");
        assertThat(err.toString(StandardCharsets.UTF_8)).contains("could not undo \"b\"");
    }

    @Test
    void aSignalUndoesThePlanBeforeItsNextStep() {
        Plan plan = steps("a").add("signal", host.cancellation()::cancel).add("b", logging("b"));
        assertThatThrownBy(plan::run).hasMessage("interrupted");
        assertThat(log).containsExactly("a", "-a");
    }

    @Test
    void aGuardHoldsTheLaterStepsAndTheUndoOfAll() {
        Plan plan = steps("a").guardRest(rest -> {
            log.add("lock");
            try {
                rest.run();
            } finally {
                log.add("unlock");
            }
        });
        assertThatThrownBy(plan.add("b", FAIL)::run).hasMessage("it broke");
        assertThat(log).containsExactly("a", "lock", "-a", "unlock");
    }

    @Test
    void plansSideBySideAreAllUndoneByALaterFailure() {
        Plan plan = steps().addTogether(Map.of("api", steps("a"), "web", steps("w")), (one, other) -> false)
                .add("last", FAIL);
        assertThatThrownBy(plan::run).hasMessage("it broke");
        assertThat(log).containsExactlyInAnyOrder("a", "w", "-a", "-w");
    }

    @Test
    void aFailureAmongPlansSideBySideNamesItsPlanAndUndoesTheOthers() {
        Map<String, Plan> plans =
                new TreeMap<>(Map.of("api", steps("a"), "web", steps("w").add("x", FAIL)));
        Plan plan = steps("first").addTogether(plans, (one, other) -> one.equals("web") && other.equals("api"));
        assertThatThrownBy(plan::run).hasMessageContainingAll("web", "it broke");
        assertThat(log).containsExactly("first", "a", "w", "-w", "-a", "-first");
    }
}
