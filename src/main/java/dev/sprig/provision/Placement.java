package dev.sprig.provision;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sprig.config.Config;
import dev.sprig.config.Dotenv;
import dev.sprig.config.Setting;
import dev.sprig.config.TaskContext;
import dev.sprig.config.Trust;
import dev.sprig.git.Excludes;
import dev.sprig.git.Index;
import dev.sprig.host.AtomicFile;
import dev.sprig.host.Digest;
import dev.sprig.host.FileTree;
import dev.sprig.host.TextFile;
import dev.sprig.host.Variables;
import dev.sprig.host.Wording;
import dev.sprig.project.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Puts files into a worktree. It overwrites only what it placed itself and the user has not changed since, writes
 * nothing through a link, and keeps all of it out of {@code git status}.
 */
public final class Placement {
    /** Makes the new content at a scratch path. */
    private interface Maker {
        void make(Path scratch) throws IOException;
    }

    private final Project project;
    private final Config config;
    private final TaskContext task;
    private final Path worktree;
    private final Map<String, String> placed;
    private final Map<String, Maker> wanted = new LinkedHashMap<>();
    private final Set<String> present = new LinkedHashSet<>();

    /** {@code earlier} is what the last run returned. */
    public Placement(Project project, Config config, TaskContext task, Map<String, String> earlier) {
        this.project = project;
        this.config = config;
        this.task = task;
        this.worktree = task.worktree();
        this.placed = new LinkedHashMap<>(earlier);
    }

    /** Returns a fingerprint of each path as placed, by which a later run tells whether the user changed it. */
    public Map<String, String> place(List<Selection.Item> items) throws IOException {
        items.forEach(this::want);
        config.text("files", "from").ifPresent(this::wantOverlay);
        config.under("files", "render").forEach(this::wantRendered);
        Optional<String> dotenv = config.find("files", "dotenv")
                .filter(setting -> !setting.text().isEmpty())
                .map(setting -> inside(setting, setting.text()));

        List<String> paths = new ArrayList<>(wanted.keySet());
        dotenv.ifPresent(paths::add);
        Set<String> tracked = project.isWorkspace() ? Set.of() : new Index(project.git(worktree)).tracked(paths);
        for (Map.Entry<String, Maker> file : wanted.entrySet()) {
            if (!tracked.contains(file.getKey())) {
                put(file.getKey(), file.getValue());
            }
        }
        if (dotenv.isPresent() && tracked.contains(dotenv.get())) {
            warn(dotenv.get() + " is tracked, so [env] is not written into it; set files.dotenv to an untracked file");
        } else if (dotenv.isPresent()) {
            writeEnv(dotenv.get());
        }
        List<String> hidden = project.isWorkspace()
                ? List.of()
                : Excludes.ensureIgnored(project.git(worktree), project.commonDir(), present);
        if (!hidden.isEmpty()) {
            project.host().reporter().note("Not ignored by git, so added to info/exclude: " + Wording.some(hidden));
        }
        return placed;
    }

    private void want(Selection.Item item) {
        Path source = project.home().resolve(item.path());
        if (!FileTree.exists(source)) {
            warn("cannot bring " + source + ": it is gone, or its name is not UTF-8");
        } else if (!item.link() && FileTree.isFolder(source) && isSharedWithBranch(item.path())) {
            FileTree.list(source)
                    .forEach(entry -> want(new Selection.Item(item.path() + "/" + FileTree.name(entry), false)));
        } else if (!worktree.startsWith(source)) {
            wanted.put(item.path(), scratch -> {
                if (item.link()) {
                    Files.createSymbolicLink(scratch, source);
                } else {
                    Copier.copy(project.host(), source, scratch);
                }
            });
        }
    }

    /** A folder that the task's branch has files in is filled up file by file. */
    private boolean isSharedWithBranch(String path) {
        return !project.isWorkspace()
                && FileTree.isFolder(worktree.resolve(path))
                && !placed.containsKey(path)
                && !new Index(project.git(worktree)).tracked(List.of(path)).isEmpty();
    }

    private void wantOverlay(String written) {
        Path dir = project.host().env().resolve(project.home(), written);
        if (!Files.isDirectory(dir) && project.isBare()) {
            dir = project.host().env().resolve(project.root(), written);
        }
        if (!Files.isDirectory(dir)) {
            warn("files.from names " + dir + ", which is not a folder");
        }
        for (Path file : FileTree.files(dir)) {
            String path = dir.relativize(file).toString();
            if (!isGits(path)) {
                wanted.put(path, scratch -> Copier.copy(project.host(), file, scratch));
            }
        }
    }

    private void wantRendered(Setting setting) {
        Variables variables = task.variables().with("env", task.configured(config));
        String text = Trust.isInline(setting)
                ? setting.render(variables)
                : variables.render(Templates.read(project, setting), setting.text());
        wanted.put(inside(setting, setting.name()), scratch -> AtomicFile.write(scratch, text));
    }

    private static String inside(Setting setting, String written) {
        Path path = Path.of(written).normalize();
        if (path.isAbsolute() || path.startsWith("..") || path.toString().isEmpty() || isGits(path.toString())) {
            throw setting.place()
                    .error(
                            "'" + written + "' is not a file inside the worktree",
                            "Write its path from the top of the repository.");
        }
        return path.toString();
    }

    private static boolean isGits(String path) {
        return ("/" + path + "/").toLowerCase(Locale.ROOT).contains("/.git/");
    }

    private void put(String path, Maker maker) throws IOException {
        Path target = worktree.resolve(path);
        if (!isReachable(path)) {
            return;
        }
        if (FileTree.exists(target)) {
            if (placed.containsKey(path)) {
                present.add(path);
            }
            if (FileTree.isFolder(target) || !isUnchanged(path)) {
                return;
            }
        }
        // Made aside and renamed, so that an interrupted copy never looks complete.
        Path scratch = AtomicFile.scratchName(TaskFolder.ensure(worktree));
        try {
            maker.make(scratch);
            if (!FileTree.exists(scratch)) {
                return;
            }
            Files.createDirectories(FileTree.parent(target));
            if (FileTree.isFolder(scratch)) {
                Files.deleteIfExists(target);
            }
            placed.put(path, Digest.quick(scratch));
            Files.move(scratch, target, StandardCopyOption.ATOMIC_MOVE);
            present.add(path);
        } finally {
            FileTree.delete(scratch);
        }
    }

    private void writeEnv(String path) throws IOException {
        Path file = worktree.resolve(path);
        Map<String, String> values = task.configured(config);
        if (values.isEmpty() || !isReachable(path)) {
            return;
        }
        boolean ours = !FileTree.exists(file) || isUnchanged(path);
        TextFile.Decoded before = TextFile.open(file);
        Dotenv dotenv = new Dotenv(before.text());
        Map<String, String> current = dotenv.values();
        for (Map.Entry<String, String> value : values.entrySet()) {
            String key = path + "#" + value.getKey();
            String now = current.get(value.getKey());
            // In an unknown code page, UTF-8 bytes are written as they are.
            String next = before.charset().equals(ISO_8859_1)
                    ? new String(value.getValue().getBytes(UTF_8), ISO_8859_1)
                    : value.getValue();
            if (!ours
                    && now != null
                    && !now.equals(next)
                    && placed.containsKey(key)
                    && !Digest.of(now).equals(placed.get(key))) {
                warn("kept your own " + value.getKey() + " in " + path);
            } else {
                dotenv = dotenv.with(value.getKey(), next);
                placed.put(key, Digest.of(next));
            }
        }
        if (!dotenv.text().equals(before.text())) {
            Set<PosixFilePermission> mode =
                    Files.exists(file) ? Files.getPosixFilePermissions(file) : AtomicFile.PRIVATE;
            AtomicFile.write(file, before.encode(dotenv.text()), mode);
        }
        if (ours) {
            placed.put(path, Digest.quick(file));
        }
        present.add(path);
    }

    private boolean isReachable(String path) {
        boolean reachable = FileTree.isReachable(worktree, worktree.resolve(path));
        if (!reachable) {
            warn("left out " + path + ": a link or a file stands where its folder would be");
        }
        return reachable;
    }

    private boolean isUnchanged(String path) {
        return placed.containsKey(path) && Digest.quick(worktree.resolve(path)).equals(placed.get(path));
    }

    private void warn(String message) {
        project.host().reporter().warn(message);
    }
}
