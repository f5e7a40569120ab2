package dev.sprig.git;

import dev.sprig.host.ProcessResult;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;

/** A snapshot of the local and remote-tracking branches, and the changes that sprig makes to them. */
public final class Branches {
    public static final String LOCAL = "refs/heads/";
    public static final String REMOTE = "refs/remotes/";

    private final Map<String, String> commits = new LinkedHashMap<>();
    private final Map<String, String> symbolic = new HashMap<>();

    public Branches(Git git) {
        for (String line : git.run("for-each-ref", "--format=%(objectname) %(refname) %(symref)", LOCAL, REMOTE)
                .lines()) {
            String[] parts = line.split(" ");
            if (parts.length > 2) {
                symbolic.put(parts[1], parts[2]);
            } else {
                commits.put(parts[1], parts[0]);
            }
        }
    }

    public @Nullable String local(String branch) {
        return commits.get(LOCAL + branch);
    }

    public @Nullable String remote(String remote, String branch) {
        return commits.get(REMOTE + remote + "/" + branch);
    }

    public List<String> localNames() {
        List<String> names = new ArrayList<>();
        for (String ref : commits.keySet()) {
            if (ref.startsWith(LOCAL)) {
                names.add(ref.substring(LOCAL.length()));
            }
        }
        return names;
    }

    /** The commits of a remote's branches. */
    public List<String> tipsOf(String remote) {
        return commits.entrySet().stream()
                .filter(ref -> ref.getKey().startsWith(REMOTE + remote + "/"))
                .map(Map.Entry::getValue)
                .toList();
    }

    /** The branch that a remote's HEAD names. */
    public @Nullable String headOf(String remote) {
        String prefix = REMOTE + remote + "/";
        String target = symbolic.get(prefix + "HEAD");
        return target != null && target.startsWith(prefix) ? target.substring(prefix.length()) : null;
    }

    /** A local branch, with the time of its last commit. */
    public record Activity(String name, String tip, Instant last, boolean upstreamGone) {}

    public static List<Activity> activity(Git git) {
        Branches known = new Branches(git);
        return git
                .run(
                        "for-each-ref",
                        "--format=%(refname:lstrip=2) %(objectname) %(committerdate:unix) %(upstream)",
                        LOCAL)
                .lines()
                .stream()
                .map(line -> line.split(" ", 4))
                .map(parts -> new Activity(
                        parts[0],
                        parts[1],
                        Instant.ofEpochSecond(Long.parseLong(parts[2])),
                        !parts[3].isEmpty() && !known.commits.containsKey(parts[3])))
                .toList();
    }

    /** Whether one of the patterns is this name, where {@code *} stands for any text. */
    public static boolean matches(List<String> patterns, String branch) {
        for (String pattern : patterns) {
            if (pattern.contains("*")
                    ? branch.matches(Pattern.quote(pattern).replace("*", "\\E.*\\Q"))
                    : pattern.equals(branch)) {
                return true;
            }
        }
        return false;
    }

    public static boolean isValidName(String branch) {
        boolean plain = !branch.isEmpty() && !branch.startsWith("-") && !branch.equals("HEAD") && !branch.equals("@");
        // Nearly all names are words with dashes, which spares loading JGit. It overlooks ".lock" before a slash, and
        // DEL.
        return plain
                && (branch.chars().allMatch(c -> Character.isLetterOrDigit(c) || c == '-' || c == '_')
                        || (Repository.isValidRefName(LOCAL + branch)
                                && !branch.contains(".lock/")
                                && !branch.contains("\u007F")));
    }

    /** Fails if the branch exists. It gets no upstream, so a later push cannot go to the base. */
    public static void create(Git git, String branch, String commit) {
        git.run("update-ref", "--create-reflog", "-m", "branch: Created by sprig", LOCAL + branch, commit, "");
    }

    /** Deletes a branch, with its settings, only if it still stands at {@code commit}. */
    public static void delete(Git git, String branch, String commit) {
        List<String> args = List.of("update-ref", "-d", LOCAL + branch, commit);
        ProcessResult outcome = git.child(args).capture();
        if (!outcome.ok() && new History(git).resolve(LOCAL + branch) != null) {
            git.check(outcome, args);
        }
        git.attempt("config", "--remove-section", "branch." + branch);
    }

    public static void track(Git git, String branch, String remote) {
        git.run("config", "branch." + branch + ".remote", remote);
        git.run("config", "branch." + branch + ".merge", LOCAL + branch);
    }
}
