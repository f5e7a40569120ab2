package dev.sprig.cli.project;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.agent.profile.Profile;
import dev.sprig.agent.profile.Profiles;
import dev.sprig.cli.command.Argument;
import dev.sprig.cli.command.Call;
import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Result;
import dev.sprig.cli.term.Table;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.text.Json;
import dev.sprig.repos.doctor.Doctor;
import dev.sprig.repos.doctor.Finding;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

public final class DoctorCommand extends Command {
    private final Argument fix = syntax.flag("--fix", "Apply the remedies that put no work at risk.");

    @Override
    public Result run(Call call) {
        List<Finding> findings = new ArrayList<>(
                new Doctor(call.host(), call.launcher().path(), fix.isSet() && !call.isDryRun()).examine());
        findings.add(agents(call));
        ObjectNode json = Json.object();
        ArrayNode rows = json.putArray("findings");
        StringBuilder text = new StringBuilder();
        int width = call.terminal().width(call.host());
        for (Finding finding : findings) {
            String level = finding.level().name().toLowerCase(Locale.ROOT);
            rows.addObject()
                    .put("check", finding.check())
                    .put("level", level)
                    .put("message", finding.message())
                    .put("remedy", finding.remedy())
                    .put("fixable", finding.fix() != null);
            String painted = finding.level() == Finding.Level.PROBLEM
                    ? call.colours().red(level)
                    : finding.level() == Finding.Level.NOTE
                            ? call.colours().yellow(level)
                            : call.colours().green(level);
            String indent = " ".repeat(9);
            String lines = indent + finding.check() + ": " + finding.message()
                    + (finding.remedy().isEmpty() ? "" : "\n" + indent + finding.remedy());
            text.append(painted + Table.wrap(lines, width, indent).substring(level.length()) + "\n");
        }
        return Result.of(json, text.toString())
                .failedIf(findings.stream().anyMatch(finding -> finding.level() == Finding.Level.PROBLEM));
    }

    private static Finding agents(Call call) {
        try {
            Profiles profiles = new Profiles(call.host(), ConfigCommand.effective(call));
            Profile chosen = profiles.choose(null);
            List<String> installed = profiles.all().stream()
                    .filter(profile -> !profile.isShell()
                            && profile.program(call.host(), false).isPresent())
                    .map(Profile::name)
                    .toList();
            if (!chosen.isShell()
                    && !installed.contains(chosen.name())
                    && profiles.config().find("wrapper").isEmpty()) {
                return Finding.problem(
                        "agents",
                        "the configured agent " + chosen.name() + " is not installed",
                        "Install it, or change `agent` in the configuration.");
            }
            return installed.isEmpty()
                    ? Finding.note(
                            "agents",
                            "no agent is installed, so `sprig run` opens a shell",
                            "`sprig agents` lists those that sprig knows.")
                    : Finding.ok("agents", String.join(", ", installed));
        } catch (SprigException e) {
            return new Finding(
                    "agents",
                    e.code().equals("no-agent") ? Finding.Level.PROBLEM : Finding.Level.NOTE,
                    "not checked: " + e.getMessage(),
                    e.hint(),
                    null);
        }
    }
}
