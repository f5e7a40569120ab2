package dev.sprig.provision.generate;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sprig.config.Config;
import dev.sprig.config.Event;
import dev.sprig.config.Job;
import dev.sprig.config.secret.Secrets;
import dev.sprig.host.template.TemplateValues;
import dev.sprig.host.text.Markdown;
import dev.sprig.project.Project;
import java.util.ArrayList;
import java.util.List;

/** An event's jobs as rows for a Markdown template: {@code job}, and {@code command} where it adds something. */
final class JobList {
    private JobList() {}

    public static List<TemplateValues> of(Project project, Config config, Event event) {
        List<TemplateValues> rows = new ArrayList<>();
        for (Job job : Job.of(config, event, project.host().env())) {
            JsonNode written = job.setting().value();
            if (job.isOff()) {
                continue;
            }
            String script = written.path("run").asText().strip();
            String command = script.isEmpty() || script.contains("\n") ? "" : Markdown.code(new Secrets().mask(script));
            boolean named = written.has("name") || command.isEmpty();
            String name = written.has("name") || written.has("use") ? job.name() : "a script";
            rows.add(new TemplateValues().with("job", named ? name : command).with("command", named ? command : ""));
        }
        return rows;
    }
}
