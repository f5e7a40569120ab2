package dev.sprig.config;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.sprig.host.Host;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** The times of a file, in nanoseconds. Only the kernel sets those of change and birth, so no copy brings them along. A file that is gone has the latest time. */
public final class FileAge {
    private static final Path STAT = Path.of("/usr/bin/stat");

    private FileAge() {}

    /** When it was last written, renamed or given another mode. */
    public static long changed(Path path) {
        return time(path, "unix:ctime");
    }

    public static long written(Path path) {
        return time(path, "lastModifiedTime");
    }

    private static long time(Path path, String attribute) {
        try {
            return ((FileTime) Files.getAttribute(path, attribute, NOFOLLOW_LINKS)).to(TimeUnit.NANOSECONDS);
        } catch (NoSuchFileException gone) {
            return Long.MAX_VALUE;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** False where the file system keeps no time of birth. Java 17 cannot read it, so this starts a process. */
    public static boolean anyBornBy(Host host, List<Path> paths, long time) {
        if (paths.isEmpty() || !Files.isExecutable(STAT)) {
            return false;
        }
        boolean gnu = System.getProperty("os.name").equals("Linux");
        List<String> argv = new ArrayList<>(List.of(STAT.toString(), gnu ? "-c%.9W" : "-f%.9FB"));
        paths.forEach(path -> argv.add(path.toString()));
        return host.child(Path.of("/"), argv).capture().lines().stream()
                .filter(seconds -> seconds.matches("[1-9]\\d{8,9}[.,]\\d{9}"))
                .anyMatch(seconds -> Long.parseLong(seconds.replaceAll("\\D", "")) <= time);
    }
}
