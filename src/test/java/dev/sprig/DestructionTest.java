package dev.sprig;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.sprig.host.file.FileTree;
import dev.sprig.host.file.OwnFiles;
import dev.sprig.host.file.TextFile;
import dev.sprig.testing.Tools;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Keeps all that deletes, truncates or replaces a file behind {@link SafeFiles} and {@link OwnFiles}. */
class DestructionTest {
    private static final JavaClasses CODE = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.sprig");

    private static void only(String classes, String call) {
        noClasses()
                .that()
                .haveNameNotMatching(".*\\.(" + classes + ")(\\$.*)?")
                .should()
                .accessTargetWhere(DescribedPredicate.describe(
                        call, access -> access.getTarget().getFullName().matches(call)))
                .check(CODE);
    }

    @Test
    void onlyTheDoorDeletesOrReplacesFiles() {
        only(
                "SafeFiles|OwnFiles",
                "java.nio.file.Files.(delete|move|write|newOutputStream|newBufferedWriter|newByteChannel).*");
        only("SafeFiles", "java.io.File.(delete|renameTo).*");
    }

    @Test
    void nothingElseOpensAFileToWriteOverIt() {
        only("FileTree", "java.nio.file.Files.copy.*");
        only("FileTree|Locks|CommandLock", "java.nio.channels.FileChannel.open.*");
        only(
                "Launcher",
                "java.io.(FileWriter|RandomAccessFile|FileOutputStream).<init>\\((java.io.File|java.lang.String)(, java.lang.String)?\\)");
        only("None", ".*(REPLACE_EXISTING|TRUNCATE_EXISTING|FileChannel.truncate.*|Redirect.to\\(.*)");
    }

    @Test
    void onlyWhatHasExpiredOrWasJustMadeGoesWithoutProof() {
        only("SafeFiles|Trash|SetAside|UnusedFolder|BareClone", ".*SafeFiles.purge.*");
    }

    /** A command line is text, which ArchUnit cannot see. */
    @Test
    void onlyOverwriteHasGitReplaceFilesInACheckout() {
        Pattern overwriting = Pattern.compile(
                "\"(read-tree\",[^;]*\"-u|checkout-index\",[^;]*\"(-f|--force)|--hard|--reset)\""
                        + "|(run|attempt|feed|query)\\([^;(]*\"(checkout|switch|restore|clean|stash|merge|rebase|pull|cherry-pick|apply|rm|mv)\"");
        assertThat(FileTree.files(Tools.PROJECT.resolve("src/main/java")))
                .filteredOn(file -> overwriting.matcher(TextFile.read(file)).find())
                .extracting(FileTree::name)
                .containsExactly("CheckoutOverwrite.java");
    }

    @Test
    void ownFilesRefusesAFileOfTheUsers() {
        assertThatIllegalArgumentException().isThrownBy(() -> OwnFiles.delete(Path.of("/nowhere/shop/notes.txt")));
    }
}
