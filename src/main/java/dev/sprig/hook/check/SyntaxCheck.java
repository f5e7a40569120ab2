package dev.sprig.hook.check;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.sprig.config.TomlFile;
import dev.sprig.git.Blobs;
import dev.sprig.git.Diff;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.file.TextFile;
import dev.sprig.host.text.Yaml;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Parses JSON, TOML and YAML files. */
final class SyntaxCheck implements Check {
    private static final Set<String> ENDINGS = Set.of("json", "jsonc", "code-workspace", "toml", "yml", "yaml");
    private static final String WITH_COMMENTS =
            "(?s).*\\.(jsonc|code-workspace)|(.*/)?(\\.(vscode|zed|devcontainer)/.*|[tj]sconfig[^/]*"
                    + "|\\.?(devcontainer|eslintrc|oxlintrc|babelrc|swcrc|markdownlint|cspell|deno|turbo|nx|rush|tslint|typedoc|api-extractor|pyrightconfig"
                    + "|language-configuration|launchSettings|appsettings[^/]*)\\.json)";

    private final Report report = new Report(
            "Correct the syntax and stage the file again. A file that is meant to be invalid can be left out with the job's `files`.");

    @Override
    public Report run(Input input) {
        List<Diff.Entry> files = new ArrayList<>(input.files());
        files.removeIf(file -> !ENDINGS.contains(ending(file.path())));
        input.read(
                files,
                report,
                (path, content) -> check(path, TextFile.decode(content).text()));
        return report;
    }

    private void check(String path, String text) {
        try {
            switch (ending(path)) {
                case "toml" -> new TomlFile(path, text);
                case "yml", "yaml" -> Yaml.check(path, text);
                default -> json(path, text);
            }
        } catch (SprigException e) {
            // A chart's templates become YAML only when they are filled in.
            if (!(("/" + path).contains("/templates/") && text.contains("{{"))) {
                report.problem(e.getMessage());
            }
        }
    }

    private void json(String path, String text) {
        String problem = jsonProblem(text, false);
        if (problem != null && path.matches(WITH_COMMENTS)) {
            problem = jsonProblem(text, true);
        }
        if (problem != null) {
            report.problem(path + ":" + problem);
        }
    }

    private static @Nullable String jsonProblem(String text, boolean comments) {
        JsonFactory factory = JsonFactory.builder()
                .configure(JsonReadFeature.ALLOW_JAVA_COMMENTS, comments)
                .configure(JsonReadFeature.ALLOW_TRAILING_COMMA, comments)
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNumberLength(Blobs.MAX_BYTES)
                        .maxNestingDepth(Blobs.MAX_BYTES)
                        .build())
                .build();
        try (JsonParser parser = factory.createParser(text)) {
            if (parser.nextToken() == null) {
                return comments ? null : "1: not valid JSON: the file is empty";
            }
            parser.skipChildren();
            return parser.nextToken() == null
                    ? null
                    : parser.currentLocation().getLineNr() + ": not valid JSON: more follows the first value";
        } catch (JsonProcessingException e) {
            // Jackson goes on to quote the text and to name its own settings.
            String what = String.valueOf(e.getOriginalMessage())
                    .replaceFirst("Unrecognized token '.*?'", "a word without quotes")
                    .split(" \\((start|for|not rec)|\n")[0];
            return (e.getLocation() == null ? 1 : e.getLocation().getLineNr()) + ": not valid JSON: " + what;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String ending(String path) {
        return path.substring(path.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    }
}
