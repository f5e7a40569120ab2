package dev.sprig.host.file;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.host.text.Worded;
import dev.sprig.testing.TestFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordFileTest {
    enum Kind implements Worded {
        NONE,
        TWO_WORDS
    }

    record Inner(int number) {}

    record Sample(String text, boolean flag, Kind kind, Map<String, Integer> ports, List<Inner> rows, Inner inner) {
        boolean isPlain() {
            return !flag;
        }
    }

    private RecordFile file;

    @BeforeEach
    void chooseFile(@TempDir Path dir) {
        file = new RecordFile(dir.resolve("sprig/sample.json"));
    }

    @Test
    void aRecordIsStoredBesideFieldsThatItDoesNotKnow() {
        Sample sample = new Sample("é", true, Kind.TWO_WORDS, Map.of("web", 1), List.of(new Inner(2)), null);
        TestFiles.write(file.path(), "{\"version\":1,\"later\":[{}]}");
        file.write(sample);
        assertThat(file.read(Sample.class)).contains(sample);
        assertThat(file.path()).hasContent("""
                {"version":1,"later":[{}],"text":"é","flag":true,"kind":"two-words","ports":{"web":1},"rows":[{"number":2}],"inner":null}""");
    }

    @Test
    void aDamagedFieldIsEmptyAndSparesTheOthers() {
        TestFiles.write(file.path(), """
                {"version":1,"text":null,"kind":"new","ports":[{"a":1}],"rows":[7,{"number":"x"}],"inner":3,"flag":true}""");
        assertThat(file.read(Sample.class))
                .contains(new Sample("", true, Kind.NONE, Map.of(), List.of(new Inner(0)), null));
    }

    @Test
    void aMissingRecordCanBeReadAsEmpty() {
        assertThat(file.readOrEmpty(Sample.class))
                .isEqualTo(new Sample("", false, Kind.NONE, Map.of(), List.of(), null));
    }
}
