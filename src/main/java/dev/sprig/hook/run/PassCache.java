package dev.sprig.hook.run;

import dev.sprig.config.Config;
import dev.sprig.config.Job;
import dev.sprig.git.Index;
import dev.sprig.hook.EventFiles;
import dev.sprig.host.file.Digest;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.OwnFiles;
import dev.sprig.host.text.Json;
import dev.sprig.project.Project;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** The job and content pairs that have passed, in any worktree of the project. A failure is never recorded. */
public record PassCache(Project project) {
    private static final Duration LIFETIME = Duration.ofDays(30);

    /** {@code input} is whatever else the job is given. Variables count as written, since ports differ by task. */
    static String key(Job job, Config config, EventFiles subject, List<String> input) {
        JobFileFilter coverage = new JobFileFilter(job);
        StringBuilder key = new StringBuilder(job.identity()).append(Json.compact(Json.array(input)));
        config.under("env")
                .forEach(variable ->
                        key.append('\0').append(variable.name()).append('=').append(variable.text()));
        for (Index.Entry entry : new Index(subject.git()).entries()) {
            if (coverage.covers(entry.path())) {
                key.append('\0')
                        .append(entry.mode())
                        .append(entry.id())
                        .append(entry.tag())
                        .append(entry.path());
                key.append(
                        entry.isUnwatched() ? Digest.quick(subject.git().dir().resolve(entry.path())) : "");
            }
        }
        subject.drift().forEach((path, fingerprint) -> {
            // What was changed inside a submodule is not known here, so it never counts as the same.
            boolean unknown = FileTree.isFolder(subject.git().dir().resolve(path));
            key.append(coverage.covers(path) ? "\0" + (unknown ? System.nanoTime() : fingerprint) + path : "");
        });
        return Digest.of(key.toString());
    }

    boolean has(String key) {
        return Files.exists(dir().resolve(key));
    }

    /** In a sandbox the cache may be read-only, which only costs time. */
    void add(String key) {
        try {
            OwnFiles.write(dir().resolve(key), "");
        } catch (UncheckedIOException e) {
            project.host().reporter().trace("not cached: " + e.getMessage());
        }
    }

    public void dropOld() {
        long limit = project.host().now().minus(LIFETIME).toEpochMilli();
        FileTree.list(dir()).stream()
                .filter(file -> file.toFile().lastModified() < limit)
                .forEach(OwnFiles::delete);
    }

    private Path dir() {
        return project.stateDir().resolve("cache/passed");
    }
}
