package dev.sprig.hook.check;

import static java.util.Objects.requireNonNullElse;

import dev.sprig.git.Committer;
import dev.sprig.git.Git;
import dev.sprig.git.GitConfig;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.SafeFiles;
import dev.sprig.host.file.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The file in which git hands a commit message to its hooks. */
final class MessageFile {
    private static final String SCISSORS = " ------------------------ >8 ------------------------";

    private final Git git;
    private final Path file;
    private final @Nullable String comment;

    MessageFile(Check.Input input) {
        git = input.subject().git();
        file = input.subject().trigger().messageFile();
        if (!Files.isRegularFile(file)) {
            throw SprigException.usage("usage", "there is no message file " + file, "Check the path.");
        }
        GitConfig config = new GitConfig(git);
        String cleanup = requireNonNullElse(config.get("commit.cleanup"), "default");
        // Git sets this editor when the message came from -m or -F, and then keeps lines that look like comments.
        boolean edited = !":".equals(git.host().env().get("GIT_EDITOR"));
        String mark = requireNonNullElse(
                config.get("core.commentstring"), requireNonNullElse(config.get("core.commentchar"), "#"));
        comment = !cleanup.equals("strip") && !(edited && cleanup.equals("default"))
                ? null
                : mark.equals("auto") ? guessMark() : mark;
    }

    /** With {@code auto}, git takes a character that starts no line of the message, and its own text comes last. */
    private String guessMark() {
        List<String> lines = lines().stream().filter(line -> !line.isBlank()).toList();
        String last = lines.isEmpty() ? "#" : lines.get(lines.size() - 1).substring(0, 1);
        return "#;@!$%^&|:".contains(last) ? last : "#";
    }

    /** Up to the scissors line, below which git shows the diff. */
    private List<String> lines() {
        try (InputStream in = Files.newInputStream(file)) {
            return TextFile.decode(in.readNBytes(TextFile.MAX_BYTES))
                    .text()
                    .lines()
                    .takeWhile(line -> !line.endsWith(SCISSORS))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The message as git will store it. */
    String text() {
        List<String> kept = lines().stream()
                .filter(line -> comment == null || !line.startsWith(comment))
                .map(String::stripTrailing)
                .toList();
        return String.join("\n", kept.stream().dropWhile(String::isEmpty).toList())
                .stripTrailing();
    }

    /** Whether git or a tool worded it: a merge, a revert or a commit that is to be squashed into another. */
    static boolean isAutomatic(String message) {
        return Pattern.compile(
                        "(Merge (branch|branches|remote-tracking|tag|commit|pull request|\\S+ into) |Revert \"|Reapply \"|(fixup|squash|amend)! )")
                .matcher(message)
                .lookingAt();
    }

    void addTrailers(List<String> trailers) {

        TextFile.Decoded before = TextFile.open(file);
        if (!before.text().endsWith("\n")) {
            SafeFiles.edit(file, before, before.text() + "\n");
        }
        new Committer(git).addTrailers(file, trailers);
    }

    void removeLine(String line) {
        TextFile.Decoded before = TextFile.open(file);
        SafeFiles.edit(file, before, before.text().replace("\n" + line + before.lineEnd(), "\n"));
    }
}
