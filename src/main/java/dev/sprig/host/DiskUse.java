package dev.sprig.host;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The space that folders take. */
public final class DiskUse {
    private DiskUse() {}

    /** In bytes. A folder that cannot be measured is left out. */
    public static Map<Path, Long> of(Host host, List<Path> folders) {
        Map<Path, Long> sizes = new ConcurrentHashMap<>();
        if (host.env().which("du", host.cwd()).isPresent()) {
            Async.map(folders, Async.width(), folder -> {
                String size = host.child(Path.of("/"), List.of("du", "-sk", folder.toString()))
                        .capture()
                        .text()
                        .split("\\s", 2)[0];
                return size.matches("\\d+") && sizes.put(folder, Long.parseLong(size) << 10) == null;
            });
        }
        return sizes;
    }
}
