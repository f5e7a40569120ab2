package dev.sprig.task;

import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShippingFaultsIT extends FaultSweep {
    @ParameterizedTest
    @ValueSource(strings = {"commit", "sync", "merge"})
    void aFaultAtAnyStepLosesNothing(String command) throws IOException {
        assertNoFaultLosesAnything(command);
    }
}
