package dev.sprig.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;

/** Writes, reads and deletes a test's files, without the product's own code for that. */
public final class TestFiles {
    private TestFiles() {}

    /** A link is replaced, and the mode of a file is kept. */
    public static void write(Path file, String text) {
        write(file, text.getBytes(UTF_8));
    }

    public static void write(Path file, byte[] content) {
        try {
            write(file, content, Files.isRegularFile(file) ? Files.getPosixFilePermissions(file) : null);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static void write(Path file, byte[] content, Set<PosixFilePermission> mode) {
        try {
            Path draft = Files.createDirectories(file.getParent()).resolve(".draft-" + UUID.randomUUID());
            Files.write(draft, content);
            if (mode != null) {
                Files.setPosixFilePermissions(draft, mode);
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static void writeScript(Path file, String script) {
        write(file, ("#!/bin/sh\n" + script + "\n").getBytes(UTF_8), PosixFilePermissions.fromString("rwxr-xr-x"));
    }

    /** As UTF-8, with any byte order mark. A missing file fails the test. */
    public static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), UTF_8);
        } catch (IOException e) {
            throw new AssertionError("cannot read " + file, e);
        }
    }

    /** The files and links at any depth, but for those in a .git folder. A missing folder fails the test. */
    public static List<Path> below(Path dir) {
        try (Stream<Path> entries = Files.list(dir)) {
            List<Path> files = new ArrayList<>();
            for (Path entry : entries.sorted().toList()) {
                if (!Files.isDirectory(entry, NOFOLLOW_LINKS)) {
                    files.add(entry);
                } else if (!entry.endsWith(".git")) {
                    files.addAll(below(entry));
                }
            }
            return files;
        } catch (IOException e) {
            throw new AssertionError("cannot list " + dir, e);
        }
    }

    /** SHA-256 of a file's content, or of a link's target. */
    public static String digest(Path file) {
        try {
            byte[] content = Files.isSymbolicLink(file)
                    ? ("\0link " + Files.readSymbolicLink(file)).getBytes(UTF_8)
                    : Files.readAllBytes(file);
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(content));
        } catch (IOException | NoSuchAlgorithmException e) {
            throw new AssertionError(e);
        }
    }

    public static void delete(Path path) {
        try {
            if (Files.exists(path, NOFOLLOW_LINKS)) {
                ScratchFolders.delete(path);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
