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

    /** Gives the scratch folder to an ordinary user, and returns the words that run a command as that user. */
    protected String unprivileged() {
        if (!sh("id -u").equals("0")) {
            return "";
        }
        use("setpriv");
        use("chown");
        sh("chown -hR 65534:65534 \"$1\"", root.toString());
        String prefix =
                "setpriv --reuid=65534 --regid=65534 --clear-groups env XDG_CACHE_HOME=" + home.resolve(".cache") + " ";
        Tools.need(
                trySh(root, prefix + "test -x \"$1\"", Tools.LAUNCHER.toString())
                                .status()
                        == 0,
                "other users cannot read this checkout");
        return prefix;
    }
}
