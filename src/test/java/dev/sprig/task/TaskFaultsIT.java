package dev.sprig.task;

import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TaskFaultsIT extends FaultSweep {
    @ParameterizedTest
    @ValueSource(strings = {"new", "setup", "remove", "restore", "clean", "convert"})
    void aFaultAtAnyStepLosesNothing(String command) throws IOException {
        assertNoFaultLosesAnything(command);
    }
}
