package dev.sprig.host.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sprig.host.error.SprigException;
import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The one reader of text that people write. A BOM, UTF-16 and CRLF read like clean UTF-8. */
public final class TextFile {
    /** Far above any real configuration or prompt. */
    public static final int MAX_BYTES = 4 << 20;

    /** Text as it stands in a file, with what it takes to write it back the same way. */
    public record Decoded(String text, Charset charset, boolean bom) {
        public byte[] encode(String replacement) {
            return (bom ? "\uFEFF" + replacement : replacement).getBytes(charset);
        }

        public String lineEnd() {
            return text.contains("\r\n") ? "\r\n" : "\n";
        }
    }

    private TextFile() {}

    /** The text with LF line ends. */
    public static String read(Path file) {
        return clean(bytes(file), file.toString());
    }

    public static String read(InputStream in, String name) {
        return IoSupplier.unchecked(() -> clean(limited(in, name), name));
    }

    /** A file to be edited, empty if missing. In an unknown code page, all bytes survive an edit of ASCII text. */
    public static Decoded open(Path file) {
        return decode(FileTree.exists(FileTree.real(file)) && Files.exists(file) ? bytes(file) : new byte[0]);
    }

    private static byte[] bytes(Path file) {
        if (Files.isDirectory(file)) {
            throw SprigException.usage("bad-file", file + " is a folder", "Name a text file.");
        }
        try (InputStream in = new BufferedInputStream(new FileInputStream(file.toFile()))) {
            return limited(in, file.toString());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static byte[] limited(InputStream in, String name) throws IOException {
        byte[] bytes = in.readNBytes(MAX_BYTES + 1);
        if (bytes.length > MAX_BYTES) {
            throw SprigException.usage(
                    "too-large",
                    name + " is larger than " + (MAX_BYTES >> 20) + " MB",
                    "Check that it is the right file.");
        }
        return bytes;
    }

    private static String clean(byte[] bytes, String name) {
        Decoded decoded = decode(bytes);
        if (decoded.charset().equals(ISO_8859_1) || decoded.text().indexOf('\0') >= 0) {
            String text = new String(bytes, UTF_8);
            int bad = Math.max(text.indexOf('\uFFFD'), text.indexOf('\0'));
            long line = text.substring(0, bad + 1).lines().count();
            throw SprigException.usage(
                    "bad-encoding",
                    name + ":" + line + ": this is neither UTF-8 nor UTF-16 text",
                    "Save the file as UTF-8.");
        }
        String text = decoded.text().replace("\r\n", "\n");
        return text.contains("\n") ? text : text.replace('\r', '\n');
    }

    /** Never fails: bytes that are not valid in the encoding they suggest are taken as ISO 8859-1. */
    public static Decoded decode(byte[] bytes) {
        Charset charset = charsetOf(bytes);
        String text = new String(bytes, charset);
        if (text.indexOf('\uFFFD') >= 0 && !Arrays.equals(text.getBytes(charset), bytes)) {
            return new Decoded(new String(bytes, ISO_8859_1), ISO_8859_1, false);
        }
        boolean bom = text.startsWith("\uFEFF");
        return new Decoded(bom ? text.substring(1) : text, charset, bom);
    }

    private static Charset charsetOf(byte[] bytes) {
        if (bytes.length < 2 || bytes.length % 2 != 0) {
            return UTF_8;
        }
        // Without a BOM, UTF-16 shows in the zero byte of a first character that is ASCII.
        if ((bytes[0] == -1 && bytes[1] == -2) || (bytes[0] > 0 && bytes[1] == 0)) {
            return UTF_16LE;
        }
        return (bytes[0] == -2 && bytes[1] == -1) || (bytes[0] == 0 && bytes[1] > 0) ? UTF_16BE : UTF_8;
    }

    /** One of git's or sprig's own small files without its line end, or null if there is no such file. */
    public static @Nullable String line(Path file) {
        try (InputStream in = new FileInputStream(file.toFile())) {
            return withoutLineEnd(in.readAllBytes());
        } catch (IOException e) {
            if (!(e instanceof FileNotFoundException)) {
                throw new UncheckedIOException(e);
            }
            return FileTree.exists(file) && Files.isRegularFile(file) ? lineOrFailure(file) : null;
        }
    }

    /** The stream does not say why it failed, and the file may have appeared only since. */
    private static @Nullable String lineOrFailure(Path file) {
        try {
            return withoutLineEnd(Files.readAllBytes(file));
        } catch (NoSuchFileException e) {
            return null;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String withoutLineEnd(byte[] bytes) {
        String text = new String(bytes, UTF_8);
        return text.endsWith("\n") ? text.substring(0, text.length() - 1) : text;
    }
}
