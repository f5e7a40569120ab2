package dev.sprig.config;

import dev.sprig.git.Git;
import dev.sprig.host.FileTree;
import dev.sprig.host.Host;
import dev.sprig.host.Outcome;
import dev.sprig.host.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds, reads and checks the layers of configuration. */
public final class ConfigFiles {
    public static final String SHARED = "sprig.toml";
    public static final String LOCAL = "sprig.local.toml";
    public static final String INCLUDE = ".worktreeinclude";

    private final Host host;
    private final Path home;
    private final List<Layer> below;
    private final List<Layer> shared;
    private final List<Layer> above = new ArrayList<>();

    /** {@code home} is the main checkout. */
    public ConfigFiles(Host host, Path home) {
        this.host = host;
        this.home = home;
        below = personalLayers(host);
        shared = read(home.resolve(SHARED), Layer.Owner.REPOSITORY);
        if (home.resolve(LOCAL).toFile().exists()) {
            above.addAll(read(home.resolve(LOCAL), isLocalTracked() ? Layer.Owner.REPOSITORY : Layer.Owner.USER));
        }
    }

    public Config load() {
        return merge(shared);
    }

    /** As {@link #load}, but the jobs of git's hooks follow this worktree's own sprig.toml when it has one. */
    public Config loadFor(@Nullable Path worktree) {
        List<Layer> own = worktree == null || worktree.equals(home)
                ? List.of()
                : read(worktree.resolve(SHARED), Layer.Owner.REPOSITORY);
        return own.isEmpty() ? load() : load().withGitHooksOf(merge(own));
    }

    /** The defaults and a worktree's own sprig.toml: what every clone of the repository agrees on. */
    public static Config committed(Path worktree) {
        List<Layer> layers = new ArrayList<>(List.of(defaults()));
        layers.addAll(read(worktree.resolve(SHARED), Layer.Owner.REPOSITORY));
        return new Config(layers);
    }

    /** What holds outside any project. */
    public static Config personal(Host host) {
        return new Config(personalLayers(host));
    }

    private static List<Layer> personalLayers(Host host) {
        List<Layer> layers = new ArrayList<>(List.of(defaults()));
        layers.addAll(read(host.env().configDir().resolve("config.toml"), Layer.Owner.USER));
        return layers;
    }

    private static Layer defaults() {
        return new Layer(new TomlFile("default", Defaults.values()), Layer.Owner.SPRIG);
    }

    private Config merge(List<Layer> middle) {
        List<Layer> layers = new ArrayList<>(below);
        layers.addAll(middle);
        layers.addAll(above);
        return new Config(layers);
    }

    private static List<Layer> read(Path path, Layer.Owner owner) {
        if (!path.toFile().exists()) {
            return List.of();
        }
        TomlFile file = new TomlFile(path.toString(), TextFile.read(path));
        Schema.CONFIG.check(file.root(), new Place(file));
        return List.of(new Layer(file, owner));
    }

    /** In any letter case, since the file system may not tell them apart. When git cannot say, it counts as tracked. */
    private boolean isLocalTracked() {
        Outcome listed = new Git(host, home).attempt("ls-files", "-z", "--", ":(icase)" + LOCAL);
        return listed.ok() ? listed.stdout().length > 0 : FileTree.exists(home.resolve(".git"));
    }
}
