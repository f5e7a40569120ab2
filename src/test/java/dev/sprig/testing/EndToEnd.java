package dev.sprig.testing;

import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.BeforeEach;

/** A test that goes through {@code bin/sprig}, which is on its PATH. */
public abstract class EndToEnd extends Scratch {
    private static boolean prepared;

    @BeforeEach
    public void linkLauncher() throws IOException {
        Files.createSymbolicLink(bin.resolve("sprig"), Tools.LAUNCHER);
        if (!prepared) {
            sh("sprig --prepare");
            prepared = true;
        }
    }

    /** Runs {@code bin/sprig} in the repository. */
    protected Run launch(String... args) {
        return trySh(repo, "sprig \"$@\"", args);
    }
}
