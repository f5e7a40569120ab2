package dev.sprig.cli.command;

import dev.sprig.git.Branches;
import java.util.List;
import java.util.Locale;

/** Part of a name in any case, or a whole name in which * stands for any text. */
public record NamePattern(String text) {
    public static final NamePattern ANY = new NamePattern("*");

    public boolean fits(String name) {
        String glob = text.contains("*") ? text : "*" + text + "*";
        return Branches.matches(List.of(glob.toLowerCase(Locale.ROOT)), name.toLowerCase(Locale.ROOT));
    }
}
