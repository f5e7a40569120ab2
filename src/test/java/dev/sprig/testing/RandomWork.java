package dev.sprig.testing;

import dev.sprig.host.text.ShellWords;
import java.util.List;
import java.util.Random;

/** Leaves a seeded mess of staged, unstaged and untracked changes in a worktree. */
public final class RandomWork {
    private static final List<String> NAMES =
            List.of("a.txt", "b c.txt", "-d.txt", "é/ü.txt", "deep/er/f.txt", "q\"'.txt", "new\nline.txt", "[g]*.txt");
    private static final List<String> STEPS = List.of(
            "[ -L \"$f\" ] || echo \"line $n\" >>\"$f\"",
            "rm -f \"$f\"; seq 20 | sed \"s/^/row$n /\" >\"$f\"",
            "rm -f \"$f\"; printf 'crlf %s\\r\\nno end' $n >\"$f\"",
            "rm -f \"$f\"; printf '\\0\\377%s' $n >\"$f\"",
            "rm -f \"$f\"",
            "rm -f \"$f\"; ln -s target$n \"$f\"",
            "[ -L \"$f\" ] || chmod 700 \"$f\"",
            "git add -A -- \"$f\"",
            "git add -A -- \"$f\"",
            "git add -A",
            "git add -N -- \"$f\"",
            "git rm -q --cached -- \"$f\"",
            "git commit -qn -m step$n");

    private RandomWork() {}

    /** A shell script. Steps that do not apply fail in silence. */
    public static String script(long seed) {
        Random random = new Random(seed);
        StringBuilder script = new StringBuilder("export GIT_LITERAL_PATHSPECS=1; exec 2>/dev/null\n");
        for (int n = 0; n < 40; n++) {
            script.append("n=%d f=%s; mkdir -p \"$(dirname \"$f\")\"; %s\n"
                    .formatted(
                            n,
                            ShellWords.quote("./" + NAMES.get(random.nextInt(NAMES.size()))),
                            STEPS.get(random.nextInt(STEPS.size()))));
        }
        return script + "true";
    }
}
