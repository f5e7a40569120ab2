package dev.sprig.provision;

import dev.sprig.host.Host;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.OwnFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Copies files and folders, sharing their blocks where the file system can. The JDK cannot, so {@code cp} does. */
final class Copier {
    /** Below this, starting a process costs more than copying. */
    private static final long SMALL = 1 << 20;

    private Copier() {}

    static void copy(Host host, Path from, Path to) throws IOException {
        if (FileTree.isFolder(from) || (!Files.isSymbolicLink(from) && Files.size(from) > SMALL)) {
            List<String> argv = System.getProperty("os.name").startsWith("Mac")
                    ? List.of("/bin/cp", "-Rpc", from.toString(), to.toString())
                    : List.of("/bin/cp", "-a", "--reflink=auto", from.toString(), to.toString());
            if (Files.exists(Path.of("/bin/cp"))
                    && host.child(FileTree.parent(to), argv)
                            .stoppable(null)
                            .capture()
                            .ok()) {
                return;
            }
            OwnFiles.delete(to);
            host.cancellation().check();
        }
        FileTree.copy(from, to);
    }
}
