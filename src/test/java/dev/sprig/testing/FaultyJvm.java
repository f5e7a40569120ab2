package dev.sprig.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sprig.host.text.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.ByteOrder;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Runs sprig in a second JVM, in whose C library one chosen operation fails. Git, when it does start, is not affected. */
public final class FaultyJvm implements AutoCloseable {
    /** With Linux's numbers. */
    public enum Errno {
        EIO(5),
        EACCES(13),
        ENOSPC(28);

        private final int number;

        Errno(int number) {
            this.number = number;
        }
    }

    /** The operation at {@code position}, counted from 1, fails, and if it is {@code lasting} so do all later ones. */
    public record Fault(int position, Errno errno, boolean lasting) {
        public static final Fault NONE = new Fault(0, Errno.EIO, false);
    }

    private static final int LOG = 16;
    private static final int LOG_LINE = 256;
    private static final int CONTROL_BYTES = LOG + 4000 * LOG_LINE;

    private final Process process;
    private final BufferedReader answers;
    private final MappedByteBuffer control;

    /** Only operations below {@code disk} fail. With {@code lookups}, each stat call counts as one too. */
    FaultyJvm(Scratch scratch, Path disk, boolean lookups) throws IOException {
        Path library = scratch.root.resolve("faults.so");
        scratch.sh(
                "PATH=$PATH:/usr/bin:/bin \"$1\" -O1 -U_FORTIFY_SOURCE -w -include sys/sendfile.h -D_GNU_SOURCE -shared -fPIC -o \"$2\" \"$3\"",
                Tools.system("cc").toString(),
                library.toString(),
                Tools.PROJECT.resolve("src/test/resources/faults.c").toString());
        Path file = Files.write(scratch.root.resolve("fault-control"), new byte[CONTROL_BYTES]);
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            control = channel.map(FileChannel.MapMode.READ_WRITE, 0, CONTROL_BYTES);
        }
        control.order(ByteOrder.nativeOrder());
        ProcessBuilder builder = new ProcessBuilder(
                        System.getProperty("java.home") + "/bin/java",
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-Djdk.lang.Process.launchMechanism=VFORK",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Worker.class.getName())
                .redirectError(scratch.root.resolve("worker.log").toFile());
        builder.environment().clear();
        builder.environment().putAll(scratch.env);
        builder.environment()
                .putAll(Map.of(
                        "LD_PRELOAD",
                        library.toString(),
                        "FAULT_CONTROL",
                        file.toString(),
                        "FAULT_ROOT",
                        disk.toString()));
        builder.environment().putAll(lookups ? Map.of("FAULT_LOOKUPS", "1") : Map.of());
        process = builder.start();
        answers = process.inputReader(UTF_8);
    }

    public Run run(Path dir, String command, Fault fault) throws IOException {
        control.putInt(0, 0)
                .putInt(4, fault.position)
                .putInt(8, fault.errno.number)
                .putInt(12, fault.lasting ? 1 : 0);
        process.getOutputStream().write((dir + "\n" + command + "\n").getBytes(UTF_8));
        process.getOutputStream().flush();
        JsonNode answer = Json.parse(requireNonNull(answers.readLine(), "the JVM has ended"));
        return new Run(
                answer.path("status").asInt(),
                answer.path("out").asText(),
                answer.path("err").asText());
    }

    /** Those of the last run, such as "rename PATH" and "git ARGUMENTS". */
    public List<String> operations() {
        List<String> operations = new ArrayList<>();
        byte[] line = new byte[LOG_LINE];
        for (int i = 0; i < control.getInt(0); i++) {
            control.get(LOG + i * LOG_LINE, line);
            operations.add(new String(line, UTF_8).split("\0", 2)[0]);
        }
        return operations;
    }

    public long pid() {
        return process.pid();
    }

    @Override
    public void close() {
        process.destroyForcibly();
    }

    /** Reads a folder and a command line, a line each, and answers with a line of JSON. */
    public static final class Worker extends Scratch {
        public static void main(String[] args) throws IOException {
            Worker worker = new Worker();
            worker.env.putAll(System.getenv());
            worker.env.remove("LD_PRELOAD");
            BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
            for (String dir = in.readLine(); dir != null; dir = in.readLine()) {
                Run run = worker.sprigIn(Path.of(dir), in.readLine().split(" "));
                System.out.println(Json.compact(Json.object()
                        .put("status", run.status())
                        .put("out", run.out())
                        .put("err", run.err())));
            }
        }
    }
}
