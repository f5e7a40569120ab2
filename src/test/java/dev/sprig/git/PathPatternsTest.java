package dev.sprig.git;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PathPatternsTest {
    private static PathPatterns patterns(String words) {
        return new PathPatterns(List.of(words.split(" ")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            *.db              | deep/a.db     | true
            /a.db             | deep/a.db     | false
            ./a.db            | a.db          | true
            ./a.db            | deep/a.db     | false
            cache/            | cache/x/a.txt | true
            cache/            | cache         | false
            src/*.js          | src/x/a.js    | false
            src/**/*.js       | src/x/a.js    | true
            *.db !b.db        | b.db          | false
            !b.db *.db        | b.db          | true
            cache/ !cache/own | cache/own     | false
            """)
    void theLastPatternThatMatchesAFileDecides(String words, String file, boolean matches) {
        assertThat(patterns(words).matches(file, false)).isEqualTo(matches);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cache/*.db    | cache       | true
            *.db          | cache       | false
            cache/*.db    | cache/deep  | false
            cache/**/a.db | cache/deep  | true
            **/cache/a.db | x/y/cache   | true
            !cache/a.db   | cache       | false
            """)
    void onlyAPatternThatNamesAFolderLeadsIntoIt(String words, String folder, boolean leads) {
        assertThat(patterns(words).leadsInto(folder)).isEqualTo(leads);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cache !cache/own | true
            cache !*.log     | true
            cache !other/own | false
            !*.log cache     | false
            """)
    void onlyALaterNegationTakesSomethingOutOfAFolder(String words, boolean excludes) {
        assertThat(patterns(words).excludesFrom("cache")).isEqualTo(excludes);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a*", "[ab]", "a?", "!a", "#a", "a b ", "a\\b"})
    void aLiteralMatchesItsOwnPathAlone(String path) {
        PathPatterns literal = new PathPatterns(List.of(PathPatterns.literal(path)));
        assertThat(List.of(path, "deep/" + path, "a", "ab", "a b"))
                .filteredOn(candidate -> literal.matches(candidate, false))
                .containsExactly(path);
    }

    @Test
    void commentsAndBlankLinesAreNoPatterns() {
        assertThat(new PathPatterns(List.of("# note", "  ", "/", "!")).isEmpty())
                .isTrue();
    }

    @Test
    void aBrokenPatternIsNamed() {
        assertThatThrownBy(() -> patterns("a[b")).hasMessage("'a[b' is not a valid pattern");
    }
}
