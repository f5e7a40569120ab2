package dev.sprig.host.file;

import dev.sprig.host.error.SprigException;
import java.nio.file.Path;

/** The file systems that are mounted below a folder, as far as the system tells. */
public final class Mounts {
    private Mounts() {}

    /** A mount moves with its folder, and its files would be deleted with that. */
    public static void requireNoneIn(Path dir) {
        String table = TextFile.line(Path.of("/proc/self/mounts"));
        String prefix = dir.toString()
                        .replace("\\", "\\134")
                        .replace(" ", "\\040")
                        .replace("\t", "\\011")
                        .replace("\n", "\\012")
                + "/";
        for (String line : table == null ? new String[0] : table.split("\n")) {
            String place = line.split(" ")[1];
            if (place.startsWith(prefix)) {
                throw SprigException.refused(
                        "nested",
                        dir + " has a file system mounted at "
                                + place.substring(prefix.length()).replace("\\040", " "),
                        "Unmount that first.");
            }
        }
    }
}
