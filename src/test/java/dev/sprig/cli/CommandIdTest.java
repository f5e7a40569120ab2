package dev.sprig.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CommandIdTest {
    @ParameterizedTest
    @EnumSource
    void eachCommandHasTheClassThatItsWordsSpell(CommandId id) {
        assertThat(id.create().getClass().getSimpleName())
                .isEqualToIgnoringCase(id.words().replaceAll("[ -]", "") + "Command");
    }
}
