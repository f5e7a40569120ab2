package dev.sprig.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the content of many files through one process, and remembers some of it for the next reader. */
public final class Blobs {
    /** Larger files are not read. */
    public static final int MAX_BYTES = 8 << 20;

    private static final int REMEMBERED_BYTES = 12 << 20;

    /** Gets each file in turn; {@code content} is null for one that is too large. */
    public interface Reader {
        void read(Diff.Entry file, long size, byte @Nullable [] content);
    }

    private final Git git;
    private final Map<String, byte[]> remembered = new HashMap<>();
    private int rememberedBytes;

    public Blobs(Git git) {
        this.git = git;
    }

    public synchronized void read(List<Diff.Entry> files, Reader reader) {
        List<Diff.Entry> unread = new ArrayList<>();
        StringBuilder ids = new StringBuilder();
        for (Diff.Entry file : files) {
            byte[] known = remembered.get(file.id());
            if (known != null) {
                reader.read(file, known.length, known);
            } else if (file.id().isEmpty()) {
                readFromDisk(file, reader);
            } else {
                unread.add(file);
                ids.append(file.id()).append('\n');
            }
        }
        if (!unread.isEmpty()) {
            List<String> args = List.of("cat-file", "--batch", "--buffer");
            git.check(
                    git.child(args).input(ids.toString().getBytes(UTF_8)).stream(
                            output -> readBatch(unread, output, reader)),
                    args);
        }
    }

    public long size(String id) {
        return Long.parseLong(git.run("cat-file", "-s", id).line());
    }

    private void readFromDisk(Diff.Entry file, Reader reader) {
        try {
            Path path = git.dir().resolve(file.path());
            long size = Files.size(path);
            reader.read(file, size, size > MAX_BYTES ? null : Files.readAllBytes(path));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void readBatch(List<Diff.Entry> files, InputStream output, Reader reader) throws IOException {
        DataInputStream in = new DataInputStream(new BufferedInputStream(output, 1 << 16));
        for (Diff.Entry file : files) {
            StringBuilder header = new StringBuilder();
            for (int next = in.readByte(); next != '\n'; next = in.readByte()) {
                header.append((char) next);
            }
            if (header.indexOf(" blob ") < 0) {
                throw new IOException("git cannot read " + file.path() + ": " + header);
            }
            long size = Long.parseLong(header.substring(header.lastIndexOf(" ") + 1));
            byte[] content = new byte[size > MAX_BYTES ? 1 << 16 : (int) size];
            for (long left = size; left > 0; left -= content.length) {
                in.readFully(content, 0, (int) Math.min(left, content.length));
            }
            in.readByte();
            if (size <= MAX_BYTES && rememberedBytes + size <= REMEMBERED_BYTES) {
                remembered.put(file.id(), content);
                rememberedBytes += content.length;
            }
            reader.read(file, size, size > MAX_BYTES ? null : content);
        }
    }

    /** As git decides it: by a zero byte near the start. */
    public static boolean isBinary(byte[] content) {
        for (int i = Math.min(content.length, 8000) - 1; i >= 0; i--) {
            if (content[i] == 0) {
                return true;
            }
        }
        return false;
    }
}
