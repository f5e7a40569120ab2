package dev.sprig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.sprig.config.TomlFile;
import dev.sprig.config.secret.Dotenv;
import dev.sprig.host.text.Json;
import dev.sprig.host.text.ShellWords;
import dev.sprig.task.TaskName;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class PropertiesTest {
    @Provide
    Arbitrary<String> texts() {
        return Arbitraries.oneOf(
                        Arbitraries.strings().withChars("'\"`$\\#=!*?~{}()[]<>|&; \t\n\r-/.aZ9é"),
                        Arbitraries.strings().all().excludeChars('\0'))
                .map(text -> text.substring(0, Math.min(text.length(), 200)));
    }

    @Property(seed = "1", tries = 500)
    void aSlugIsASafeNameAndItsOwnSlug(@ForAll("texts") String text) {
        String slug = TaskName.slugOf(text);
        assertThat(slug).doesNotContainPattern("^-|-$|--|[\\s/.\\\\:@\\p{Cntrl}]");
        assertThat(slug.getBytes(UTF_8).length).isLessThanOrEqualTo(120);
        assertThat(TaskName.slugOf(slug)).isEqualTo(slug);
    }

    @Property(seed = "2", tries = 500)
    void settingADotenvValueChangesNoOther(
            @ForAll("texts") String first, @ForAll("texts") String second, @ForAll("texts") String other) {
        Dotenv before = new Dotenv("# note\r\nexport A=\"x\" # why\r\n")
                .with("B", other)
                .with("A", first);
        Dotenv after = before.with("A", second);
        assertThat(after.values()).isEqualTo(Map.of("A", second, "B", other));
        assertThat(after.text()).startsWith("# note\r\nexport A=").contains(" # why\r\n");
        assertThat(after.with("A", second)).isEqualTo(after);
    }

    @Property(seed = "3", tries = 60)
    void aShellReadsAQuotedWordBack(@ForAll("texts") String one, @ForAll("texts") String other) throws IOException {
        Process shell = new ProcessBuilder("/bin/sh").start();
        try (OutputStream script = shell.getOutputStream()) {
            script.write(("printf '%s\\0' " + ShellWords.join(List.of(one, other))).getBytes(UTF_8));
        }
        assertThat(shell.getInputStream().readAllBytes()).isEqualTo((one + "\0" + other + "\0").getBytes(UTF_8));
    }

    @Property(seed = "4", tries = 500)
    void quotedTextIsTheSameInJsonAndToml(@ForAll("texts") String text) {
        assertThat(Json.parse(Json.quote(text)).textValue()).isEqualTo(text);
        assertThat(new TomlFile("test", "a = " + Json.quote(text) + "\nb = " + TomlFile.spell(new TextNode(text)))
                        .root()
                        .valueStream()
                        .map(JsonNode::textValue))
                .containsExactly(text, text);
    }
}
