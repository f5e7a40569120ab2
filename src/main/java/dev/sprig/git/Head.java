package dev.sprig.git;

import static java.util.Objects.requireNonNullElse;

import dev.sprig.host.file.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a worktree has checked out.
 *
 * @param commit null before the first commit
 * @param branch null on a detached HEAD
 */
public record Head(@Nullable String commit, @Nullable String branch) {
    /** Reads many heads of one repository. Git's plain files are read directly, since a first process costs 20 ms. */
    public static final class Reader {
        private static final String SYMBOLIC = "ref: ";

        private final Git git;
        private final Path commonDir;
        private @Nullable String packed;

        public Reader(Git git, Path commonDir) {
            this.git = git;
            this.commonDir = commonDir;
        }

        public Head of(Path gitDir) {
            String head = requireNonNullElse(TextFile.line(gitDir.resolve("HEAD")), "");
            if (!usesFiles() || Files.isSymbolicLink(gitDir.resolve("HEAD"))) {
                return ask(gitDir);
            } else if (!head.startsWith(SYMBOLIC + Branches.LOCAL)) {
                return isId(head) ? new Head(History.isNull(head) ? null : head, null) : ask(gitDir);
            }
            String value = value(head.substring(SYMBOLIC.length()));
            return value == null || isId(value)
                    ? new Head(value, head.substring((SYMBOLIC + Branches.LOCAL).length()))
                    : ask(gitDir);
        }

        /** The default branch, where the files alone tell it: origin's HEAD, or main in a repository with no remote. */
        public @Nullable String obviousDefault() {
            String prefix = SYMBOLIC + Branches.REMOTE + "origin/";
            String head = usesFiles() ? value(Branches.REMOTE + "origin/HEAD") : null;
            if (head != null && head.startsWith(prefix) && value(head.substring(SYMBOLIC.length())) != null) {
                return head.substring(prefix.length());
            }
            return usesFiles()
                            && !commonDir.resolve(Branches.REMOTE).toFile().exists()
                            && value(Branches.LOCAL + "main") != null
                    ? "main"
                    : null;
        }

        private boolean usesFiles() {
            return !commonDir.resolve("reftable").toFile().exists();
        }

        /** Git packs a ref before it deletes its file, so one that is in neither, read in this order, does not exist. */
        private @Nullable String value(String ref) {
            String loose = TextFile.line(commonDir.resolve(ref));
            if (loose != null) {
                return loose;
            }
            String line = " " + ref + "\n";
            if (packed == null || !packed.contains(line)) {
                packed = TextFile.line(commonDir.resolve("packed-refs")) + "\n";
            }
            int end = packed.indexOf(line);
            return end < 0 ? null : packed.substring(packed.lastIndexOf('\n', end) + 1, end);
        }

        private static boolean isId(String text) {
            return (text.length() == 40 || text.length() == 64) && !text.contains(":");
        }

        private Head ask(Path gitDir) {
            Git own = git.withEnv(Map.of("GIT_DIR", gitDir.toString()));
            String ref = own.query("symbolic-ref", "--quiet", "HEAD").line();
            return new Head(
                    new History(own).resolve("HEAD"),
                    ref.startsWith(Branches.LOCAL) ? ref.substring(Branches.LOCAL.length()) : null);
        }
    }
}
