package dev.sprig.hook.check;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sprig.config.Event;
import dev.sprig.git.Branches;
import dev.sprig.hook.Trigger;
import dev.sprig.host.text.Json;
import java.util.List;
import java.util.regex.Pattern;

/** Checks of the branch that is committed to, or at a push of those that are pushed to. */
final class BranchChecks {
    private BranchChecks() {}

    static Check.Report protect(Check.Input input) {
        Check.Report report = new Check.Report(
                input.subject().push().isPresent()
                        ? "Push to another branch, and merge that."
                        : "Work on another branch: `sprig new NAME --carry` moves these changes into a task.");
        JsonNode patterns = input.job().option("branches");
        for (String branch : branches(input, true)) {
            if (patterns.isArray() ? Branches.matches(Json.strings(patterns), branch) : isProtected(input, branch)) {
                report.problem(branch + " is a protected branch");
            }
        }
        return report;
    }

    public static Check.Report name(Check.Input input) {
        Check.Report report = new Check.Report("Rename the branch with `git branch -m NEW-NAME`.");
        String pattern = input.job().option("pattern").asText("^[a-z0-9][a-z0-9._/-]*$");
        for (String branch : branches(input, false)) {
            if (!isProtected(input, branch)
                    && !Pattern.compile(pattern).matcher(branch).find()) {
                report.problem("the branch name " + branch + " does not match " + pattern);
            }
        }
        return report;
    }

    private static boolean isProtected(Check.Input input, String branch) {
        return input.config().isProtected(branch)
                || (input.config().find("base").isEmpty()
                        && !input.project().gitConfig().remotes().isEmpty()
                        && branch.equals(new Branches(input.project().git())
                                .headOf(input.project().gitConfig().remotes().get(0))));
    }

    private static List<String> branches(Check.Input input, boolean deletions) {
        Trigger trigger = input.subject().trigger();
        if (input.subject().push().isEmpty()) {
            boolean named = trigger.event() == Event.PRE_REBASE
                    && trigger.arguments().size() > 1
                    && !trigger.arguments().get(1).isEmpty();
            String branch = named ? trigger.arguments().get(1) : input.task().branch();
            return branch.isEmpty() ? List.of() : List.of(branch);
        }
        return input.subject().push().get().updates().stream()
                .filter(update -> update.remoteRef().startsWith(Branches.LOCAL) && (deletions || update.tip() != null))
                .map(update -> update.remoteRef().substring(Branches.LOCAL.length()))
                .toList();
    }
}
