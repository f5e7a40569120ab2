package dev.sprig.host.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sprig.testing.Scratch;
import dev.sprig.testing.Tools;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class SafeFilesTest extends Scratch {
    @Test
    void aFileGoesOnlyWithItsProof() throws IOException {
        Path file = repo.resolve("a.txt");
        assertThat(SafeFiles.delete(file, Proof.content("two\n".getBytes(UTF_8))))
                .isFalse();
        assertThat(SafeFiles.delete(file, Proof.blob(sh("git rev-parse HEAD:a.txt"))))
                .isTrue();
        assertThat(file).doesNotExist();
    }

    @Test
    void aFileIsNoCopyOfItself() throws IOException {
        sh("ln -s . alias");
        assertThat(SafeFiles.delete(repo.resolve("a.txt"), Proof.copiedTo(repo.resolve("alias/a.txt"))))
                .isFalse();
    }

    @Test
    void anEditDoesNotOverwriteWhatWasSavedSinceTheFileWasRead() {
        Path file = repo.resolve("a.txt");
        TextFile.Decoded before = TextFile.open(file);
        write(file, "saved meanwhile");
        assertThatThrownBy(() -> SafeFiles.edit(file, before, "ours")).hasMessageContaining("changed meanwhile");
        assertThat(file).hasContent("saved meanwhile");
        assertThat(sh("git status --porcelain")).isEqualTo(" M a.txt");
    }

    @Test
    void aMoveNeverOverwrites() {
        assertThatThrownBy(() -> SafeFiles.move(repo.resolve("a.txt"), repo.resolve(".gitignore")))
                .isInstanceOf(FileAlreadyExistsException.class);
        assertThat(sh("git status --porcelain")).isEmpty();
    }

    @Test
    void whatIsBelowAFileIsMissingButWhatCannotBeReadIsAnError() {
        assertThat(TextFile.line(repo.resolve("a.txt/below"))).isNull();
        Tools.need(Files.exists(Path.of("/proc/self/mem")), "no file that fails to be read");
        assertThatThrownBy(() -> TextFile.line(Path.of("/proc/self/mem"))).isInstanceOf(UncheckedIOException.class);
    }
}
