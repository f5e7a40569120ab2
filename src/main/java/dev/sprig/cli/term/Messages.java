package dev.sprig.cli.term;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.sprig.host.Async;
import dev.sprig.host.Cancellation;
import dev.sprig.host.Reporter;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.text.ShellWords;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/** Everything that goes to stderr: notes, warnings, errors, and a line of progress below them. */
public final class Messages implements Reporter {
    private static final Duration NOTICEABLE = Duration.ofMillis(500);
    private static final Duration FRAME = Duration.ofMillis(100);
    private static final String SPINNER = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";

    private final Printer err;
    private final OutputFilter censor;
    private final boolean animated;
    private final Colours colours;
    private final List<String> activities = new ArrayList<>();
    private volatile @Nullable InputStream answers;
    private volatile IntSupplier width = () -> Integer.MAX_VALUE;
    private volatile @Nullable Supplier<Path> elsewhere;
    private boolean verbose;
    private boolean animating;
    private boolean drawn;
    private int pauses;
    private long busySince;

    Messages(Printer err, OutputFilter censor, boolean animated, Colours colours) {
        this.censor = censor;
        this.err = err;
        this.animated = animated;
        this.colours = colours;
    }

    /** Errors and warnings break between words at this width, which is asked for only then. */
    public void wrapAt(IntSupplier columns) {
        width = columns;
    }

    /** After {@code -C}: a command that is pasted where the user stands has to act on this folder too. */
    public void addressHintsTo(Supplier<Path> folder) {
        elsewhere = folder;
    }

    public String addressed(String hint) {
        Supplier<Path> folder = elsewhere;
        if (folder == null || !hint.contains("sprig ")) {
            return hint;
        }
        String command = "sprig -C " + ShellWords.quote(folder.get().toString()) + " ";
        return hint.replaceAll("(?<=`|: |&& )sprig (?!-C |shell-init)", Matcher.quoteReplacement(command));
    }

    private String labelled(UnaryOperator<String> paint, String label, String message) {
        return paint.apply(label)
                + wrapped(label + message, "  ").substring(label.length() - 1).replaceFirst("^ ", "");
    }

    /** Cleaned first, since a secret that is broken over two lines would not be recognised. */
    private String wrapped(String text, String indent) {
        return Table.wrap(censor.clean(text), width.getAsInt(), indent);
    }

    @Override
    public void conceal(Path checkout, Map<String, String> variables) {
        censor.conceal(checkout, variables);
    }

    public synchronized void beVerbose() {
        verbose = true;
    }

    @Override
    public synchronized void note(String message) {
        erase();
        err.print(Colours.without(message) + "\n");
    }

    @Override
    public void warn(String message) {
        note(labelled(colours::yellow, "warning: ", addressed(message)));
    }

    @Override
    public synchronized void trace(String message) {
        if (verbose) {
            note(colours.dim(message));
        }
    }

    public synchronized void error(SprigException failure) {
        note(labelled(colours::red, "error: ", failure.getMessage()));
        if (!failure.hint().isEmpty()) {
            note(wrapped(addressed(failure.hint()), ""));
        }
        if (verbose) {
            StringWriter stack = new StringWriter();
            failure.printStackTrace(new PrintWriter(stack));
            err.print(stack.toString());
        }
    }

    @Override
    public synchronized Activity working(String what) {
        if (!animated) {
            return () -> {};
        }
        activities.add(what);
        if (!animating) {
            animating = true;
            busySince = System.nanoTime();
            Async.start(this::animate);
        }
        return () -> end(what);
    }

    void takeAnswersFrom(@Nullable InputStream input) {
        answers = input;
    }

    @Override
    public boolean canAsk() {
        return answers != null;
    }

    @Override
    public boolean confirm(String question, Cancellation cancellation) {
        try (Activity quiet = ask(question + " [y/N] ")) {
            // Read on another thread, so that Ctrl-C can end the wait.
            return Async.start(this::readAnswer).await(cancellation).strip().matches("(?i)y|yes");
        }
    }

    public void awaitEnter(Cancellation cancellation) {
        try (Activity quiet = ask("Press Enter to close. ")) {
            Async.start(this::readAnswer).await(cancellation);
        }
    }

    private String readAnswer() throws IOException {
        InputStream input = requireNonNull(answers);
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next = input.read(); next >= 0 && next != '\n'; next = input.read()) {
            line.write(next);
        }
        return line.toString(UTF_8);
    }

    @Override
    public Activity pause() {
        return ask("");
    }

    /** Shows a question, and no progress until the result is closed. */
    synchronized Activity ask(String question) {
        erase();
        pauses++;
        err.print(question);
        return this::resume;
    }

    /** For a view that draws itself while progress is paused. */
    public synchronized void paint(String text) {
        err.print(text);
    }

    /** Writes to another stream of the same terminal. */
    synchronized void aside(Runnable output) {
        erase();
        output.run();
    }

    private synchronized void resume() {
        pauses--;
    }

    private synchronized void end(String what) {
        activities.remove(what);
        if (activities.isEmpty()) {
            erase();
        }
    }

    private boolean animate() {
        do {
            Async.pause(FRAME);
        } while (draw());
        return true;
    }

    private synchronized boolean draw() {
        animating = !activities.isEmpty();
        Duration busy = Duration.ofNanos(System.nanoTime() - busySince);
        if (animating && pauses == 0 && busy.compareTo(NOTICEABLE) >= 0) {
            char frame = SPINNER.charAt((int) (busy.dividedBy(FRAME) % SPINNER.length()));
            String what = activities.get(activities.size() - 1).replace('\n', ' ');
            // Wrapping is off meanwhile, since a wrapped line could not be erased.
            err.print(Markup.LINE_START + Markup.control("K", "?7l") + frame + " " + busy.toSeconds() + " s  " + what
                    + Markup.control("?7h"));
            drawn = true;
        }
        return animating;
    }

    private void erase() {
        if (drawn) {
            err.print(Markup.LINE_START + Markup.control("K"));
            drawn = false;
        }
    }
}
