package dev.sprig.host.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.concurrent.TimeUnit;

/** SHA-256, in hex. */
public final class Digest {
    static final String FOLDER = "folder";
    static final String UNREADABLE = "unreadable";

    private Digest() {}

    public static String of(String text) {
        return HexFormat.of().formatHex(sha256().digest(text.getBytes(UTF_8)));
    }

    /** Of a file's content, or of a link's target. */
    public static String of(Path file) throws IOException {
        if (Files.isSymbolicLink(file)) {
            return of("\0link " + Files.readSymbolicLink(file));
        }
        return rest(file, sha256());
    }

    /** The id that git gives a file's bytes, or a link's target. Its length tells the hash function. */
    static String ofBlob(Path file, int length) throws IOException {
        MessageDigest digest = named(length == 40 ? "SHA-1" : "SHA-256");
        if (Files.isSymbolicLink(file)) {
            byte[] target = Files.readSymbolicLink(file).toString().getBytes(UTF_8);
            digest.update(("blob " + target.length + "\0").getBytes(UTF_8));
            return HexFormat.of().formatHex(digest.digest(target));
        }
        digest.update(("blob " + Files.size(file) + "\0").getBytes(UTF_8));
        return rest(file, digest);
    }

    private static String rest(Path file, MessageDigest digest) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] buffer = new byte[1 << 15];
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                digest.update(buffer, 0, count);
            }
        }
        return HexFormat.of().formatHex(digest.digest());
    }

    /** Tells whether whatever is at a path has changed. Large files go by size and time, and are not read. */
    public static String quick(Path path) {
        try {
            BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS);
            if (file.isDirectory() || file.isOther()) {
                return FOLDER;
            }
            return file.size() > 1 << 20
                    ? file.size() + " " + file.lastModifiedTime().to(TimeUnit.NANOSECONDS)
                    : of(path);
        } catch (IOException e) {
            return e instanceof AccessDeniedException || FileTree.exists(path) ? UNREADABLE : "absent";
        }
    }

    private static MessageDigest sha256() {
        return named("SHA-256");
    }

    private static MessageDigest named(String algorithm) {
        try {
            return MessageDigest.getInstance(algorithm);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
