package dev.sprig.config;

import java.nio.file.Path;

/**
 * Where a project lies, as far as trust depends on it.
 *
 * @param root the main checkout, the folder that holds a bare repository, or a workspace's top
 * @param home where its configuration is read from
 * @param commonDir its git directory; a workspace has only its {@code stateDir}
 */
public record ProjectPaths(String name, Path root, Path home, Path commonDir, Path stateDir) {
    public boolean isWorkspace() {
        return stateDir.equals(commonDir);
    }
}
