package dev.sprig.git;

import dev.sprig.host.error.SprigException;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jgit.errors.InvalidPatternException;
import org.eclipse.jgit.ignore.IMatcher;

/**
 * Patterns in gitignore syntax. The last one that matches a path or a folder above it decides, so unlike in git,
 * {@code !} can take something back out of a matched folder.
 */
public final class PathPatterns {
    private record Rule(IMatcher matcher, boolean negated, List<String> anchor) {}

    private final List<Rule> rules = new ArrayList<>();

    public PathPatterns(List<String> patterns) {
        for (String line : patterns) {
            String pattern = line.endsWith("\\ ") ? line.stripLeading() : line.strip();
            boolean negated = pattern.startsWith("!");
            pattern = negated ? pattern.substring(1) : pattern;
            pattern = pattern.startsWith("./") ? pattern.substring(1) : pattern;
            if (!pattern.isEmpty()
                    && !pattern.equals("/")
                    && !line.stripLeading().startsWith("#")) {
                rules.add(rule(pattern, negated));
            }
        }
    }

    private static Rule rule(String pattern, boolean negated) {
        boolean folderOnly = pattern.endsWith("/");
        String body = folderOnly ? pattern.substring(0, pattern.length() - 1) : pattern;
        List<String> anchor = body.contains("/")
                ? List.of(body.substring(body.startsWith("/") ? 1 : 0).split("/"))
                : List.of();
        return new Rule(matcher(body, folderOnly), negated, anchor);
    }

    private static IMatcher matcher(String pattern, boolean folderOnly) {
        try {
            return IMatcher.createPathMatcher(pattern, folderOnly);
        } catch (InvalidPatternException e) {
            throw SprigException.usage(
                    "bad-pattern", "'" + pattern + "' is not a valid pattern", "Write it as in a .gitignore file.");
        }
    }

    public boolean isEmpty() {
        return rules.isEmpty();
    }

    public boolean matches(String path, boolean folder) {
        for (int i = rules.size() - 1; i >= 0; i--) {
            if (rules.get(i).matcher().matches(path, folder, false)) {
                return !rules.get(i).negated();
            }
        }
        return false;
    }

    /** Whether a pattern spells out a way into this folder, as {@code cache/*.db} does and {@code *.db} does not. */
    public boolean leadsInto(String folder) {
        List<String> parts = List.of(folder.split("/"));
        return rules.stream().anyMatch(rule -> !rule.negated() && leadsInto(rule.anchor(), parts));
    }

    /** Whether a {@code !} pattern after the one that matches this folder may take something out of it. */
    public boolean excludesFrom(String folder) {
        List<String> parts = List.of(folder.split("/"));
        for (int i = rules.size() - 1; i >= 0 && !rules.get(i).matcher().matches(folder, true, false); i--) {
            Rule rule = rules.get(i);
            if (rule.negated()
                    && (rule.anchor().isEmpty()
                            || rule.anchor().get(0).equals("**")
                            || leadsInto(rule.anchor(), parts))) {
                return true;
            }
        }
        return false;
    }

    private static boolean leadsInto(List<String> anchor, List<String> parts) {
        // After a leading **, the next name may stand at any depth.
        if (anchor.size() > 2 && anchor.get(0).equals("**")) {
            for (int i = 0; i < parts.size(); i++) {
                if (leadsInto(anchor.subList(1, anchor.size()), parts.subList(i, parts.size()))) {
                    return true;
                }
            }
            return false;
        }
        for (int i = 0; i < parts.size(); i++) {
            if (i < anchor.size() && anchor.get(i).equals("**")) {
                return i > 0;
            }
            if (i >= anchor.size() - 1 || !matcher(anchor.get(i), false).matches(parts.get(i), true, false)) {
                return false;
            }
        }
        return true;
    }

    /** A pattern that matches exactly this path from the top. */
    public static String literal(String path) {
        StringBuilder pattern = new StringBuilder("/");
        for (int i = 0; i < path.length(); i++) {
            char c = path.charAt(i);
            // A pattern cannot hold a line end, but it can hold a wildcard for one.
            pattern.append(c == '\n' || c == '\r' ? "?" : "\\*?[ ".indexOf(c) >= 0 ? "\\" + c : c);
        }
        return pattern.toString();
    }
}
