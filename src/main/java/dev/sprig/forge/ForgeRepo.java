package dev.sprig.forge;

import static java.util.Objects.requireNonNullElse;

import dev.sprig.project.Project;
import java.net.URL;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A repository on a forge, as its URL names it. */
public record ForgeRepo(String host, String owner, String name) {
    public static final String GITHUB = "github.com";

    private static final Pattern URL = Pattern.compile(
            "(?:(?:https?|ssh|git)://(?:[^/@]+@)?([\\w.-]+)(?::\\d+)?/|(?:[\\w.-]+@)?([\\w.-]+):(?!//)/?)([\\w./-]+)/([\\w.-]+?)(?:\\.git)?/?");

    public static Optional<ForgeRepo> parse(String url) {
        Matcher parts = URL.matcher(url);
        if (!parts.matches()) {
            return Optional.empty();
        }
        String host = requireNonNullElse(parts.group(1), parts.group(2)).toLowerCase(Locale.ROOT);
        // Also the names that people give the host in their SSH settings, such as github.com-work.
        boolean github = host.matches("(www\\.|ssh\\.)?github\\.com(-[\\w-]+)?");
        return Optional.of(new ForgeRepo(github ? GITHUB : host, parts.group(3), parts.group(4)));
    }

    public static Optional<ForgeRepo> of(Project project, String remote) {
        return Optional.ofNullable(project.gitConfig().get("remote." + remote + ".url"))
                .flatMap(ForgeRepo::parse);
    }

    /** The remote that issues and pull requests belong to: in a fork's clone that is "upstream". */
    public static Optional<String> mainRemote(Project project) {
        List<String> remotes = project.gitConfig().remotes();
        return remotes.contains("upstream")
                ? Optional.of("upstream")
                : remotes.stream().findFirst();
    }

    public static Optional<ForgeRepo> of(Project project) {
        return mainRemote(project).flatMap(remote -> of(project, remote));
    }

    public String path() {
        return owner + "/" + name;
    }

    public String url() {
        return "https://" + host + "/" + path();
    }

    public boolean isSame(ForgeRepo other) {
        return url().equalsIgnoreCase(other.url());
    }
}
