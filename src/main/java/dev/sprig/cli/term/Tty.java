package dev.sprig.cli.term;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sprig.host.Cancellation;
import java.io.IOException;
import java.util.EnumSet;
import org.jline.terminal.Attributes;
import org.jline.terminal.Attributes.LocalFlag;
import org.jline.terminal.KeyEvent;
import org.jline.terminal.KeyParser;
import org.jline.terminal.Size;
import org.jline.terminal.impl.exec.ExecPty;
import org.jline.terminal.impl.exec.ExecTerminalProvider;
import org.jline.terminal.spi.Pty;
import org.jline.utils.NonBlocking;
import org.jline.utils.NonBlockingReader;

/** The controlling terminal, through JLine. While one is open, keys arrive at once and are not echoed. */
public final class Tty implements AutoCloseable {
    public static final int ESCAPE = 27;
    /** The arrow keys read as Ctrl-P and Ctrl-N. */
    public static final int UP = 16;

    public static final int DOWN = 14;
    /** Long enough to tell Esc from an arrow key, and short enough to notice a signal. */
    private static final long WAIT_MILLIS = 100;

    private final Pty device = device();
    private final Attributes before = device.getAttr();
    private final NonBlockingReader keys = NonBlocking.nonBlocking("keys", device.getSlaveInput(), UTF_8);

    public Tty() throws IOException {
        Attributes raw = new Attributes(before);
        raw.setLocalFlags(EnumSet.of(LocalFlag.ICANON, LocalFlag.ECHO, LocalFlag.IEXTEN), false);
        device.setAttr(raw);
    }

    /** JLine's own terminals would take over the signals and stdout. */
    private static Pty device() {
        return new ExecPty(new ExecTerminalProvider(), null, "/dev/tty") {};
    }

    /** No rows or columns where there is no terminal. */
    static Size size() {
        try {
            return device().getSize();
        } catch (IOException noControllingTerminal) {
            return Size.of(0, 0);
        }
    }

    /** Waits for a character. A terminal that has gone reads as Esc, and a key without a meaning here as 0. */
    public int read(Cancellation cancellation) throws IOException {
        int key;
        do {
            cancellation.check();
            key = keys.read(WAIT_MILLIS);
        } while (key == NonBlockingReader.READ_EXPIRED);
        if (key != ESCAPE || keys.peek(WAIT_MILLIS) < 0) {
            return key == NonBlockingReader.EOF ? ESCAPE : key;
        }
        // In application mode an arrow starts with ESC O, which JLine's parser knows only as ESC [.
        keys.read(WAIT_MILLIS);
        StringBuilder sequence = new StringBuilder().append((char) ESCAPE).append('[');
        do {
            key = keys.read(WAIT_MILLIS);
            sequence.append((char) key);
        } while (key >= 0 && key < '@');
        KeyEvent.Arrow arrow = KeyParser.parse(sequence.toString()).getArrow();
        return arrow == KeyEvent.Arrow.Up ? UP : arrow == KeyEvent.Arrow.Down ? DOWN : 0;
    }

    @Override
    public void close() throws IOException {
        device.setAttr(before);
        keys.close();
    }
}
