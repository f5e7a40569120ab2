package dev.sprig.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import java.util.stream.Stream;

/** The repository with one commit that every test starts from. Git makes it once for each test JVM. */
final class FirstRepository {
    private static final Path TEMPLATE = Tools.PROJECT.resolve("target/test-cache/repository-" + UUID.randomUUID());

    private FirstRepository() {}

    static Path gitDir() {
        return TEMPLATE.resolve(".git");
    }

    static synchronized void copyTo(Path repo, Scratch scratch) throws IOException {
        if (!Files.exists(TEMPLATE)) {
            scratch.sh(Files.createDirectories(TEMPLATE), """
                    git init -q && echo one >a.txt && printf '.env\\nnode_modules/\\n*.db\\n' >.gitignore &&
                    git add . && git commit -qm start""");
        }
        try (Stream<Path> files = Files.walk(TEMPLATE)) {
            for (Path file : files.toList()) {
                Files.copy(file, repo.resolve(TEMPLATE.relativize(file)));
            }
        }
        // The index knows the template's inodes and times.
        scratch.sh(repo, "exec git update-index --refresh");
    }
}
