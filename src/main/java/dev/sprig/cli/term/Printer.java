package dev.sprig.cli.term;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sprig.host.text.Json;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;

/** The one way to an output stream. All text passes the {@link OutputFilter}, and only {@link Markup} controls the terminal. */
public final class Printer {
    private final PrintStream stream;
    private final boolean terminal;
    private final OutputFilter censor;

    public Printer(OutputStream stream, boolean terminal, OutputFilter censor) {
        this.stream = new PrintStream(stream, false, UTF_8);
        this.terminal = terminal;
        this.censor = censor;
    }

    public void print(String text) {
        StringBuilder shown = new StringBuilder();
        int from = 0;
        for (int open = text.indexOf(Markup.MARK); open >= 0; open = text.indexOf(Markup.MARK, from)) {
            int kind = open + Markup.MARK.length();
            int close = text.indexOf(Markup.MARK, kind);
            String content = text.substring(kind + 1, close);
            boolean control = text.charAt(kind) == Markup.CONTROL;
            shown.append(censor.clean(text.substring(from, open)));
            shown.append(control ? content.replace("[", "\033[") : censor.cleanForReview(content));
            from = close + Markup.MARK.length();
        }
        write(shown.append(censor.clean(text.substring(from))).toString());
    }

    /** Its values are exact, but for secrets. */
    public void print(JsonNode document) {
        write(OutputFilter.spell(Json.pretty(censor.mask(document))) + "\n");
    }

    /** For text that a program reads, such as a path. A terminal is no such program. */
    public void printExact(String text) {
        write(terminal ? OutputFilter.spell(text) : text);
    }

    /** For a patch or a protocol. On a terminal, it shows each line when that is complete. */
    public OutputStream exact() {
        return !terminal
                ? stream
                : new OutputStream() {
                    private final ByteArrayOutputStream line = new ByteArrayOutputStream();

                    @Override
                    public void write(int next) {
                        line.write(next);
                        if (next == '\n') {
                            print(Markup.forReview(line.toString(UTF_8)));
                            line.reset();
                        }
                    }
                };
    }

    /** Flushes, and tells whether the reader has gone. */
    public boolean isClosed() {
        return stream.checkError();
    }

    private void write(String text) {
        stream.writeBytes(text.getBytes(UTF_8));
        stream.flush();
    }
}
