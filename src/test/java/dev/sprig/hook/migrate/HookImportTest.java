package dev.sprig.hook.migrate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.Scratch;
import org.junit.jupiter.api.Test;

class HookImportTest extends Scratch {
    private static final String LEFTHOOK = """
            remotes: [x]
            pre-commit:
              parallel: true
              commands:
                lint:
                  root: web/
                  glob: "web/src/*.{js,ts}"
                  exclude: ["*.min.js"]
                  run: echo {staged_files} >>~/log
                  stage_fixed: true
                  skip: [merge, {ref: "wip/*"}, {run: x}]
                  tags: [web]
                all:
                  run: wc {all_files}
            commit-msg:
              jobs:
                - name: lint
                  run: commitlint --edit "{1}"
                  fail_text: Don't.
            """;

    @Test
    void whatLefthookHasAndSprigLacksIsListed() {
        write(repo.resolve("lefthook.yml"), LEFTHOOK);
        assertThat(sprig("hooks", "import").ok().out())
                .contains(
                        "Added 2 jobs",
                        "remotes",
                        "pre-commit.lint: tags",
                        "pre-commit.lint: skip",
                        "pre-commit.all: the whole job",
                        "lefthook uninstall");
    }

    @Test
    void lefthookJobsAreAppendedOnce() {
        write(repo.resolve("sprig.toml"), "# mine\nports = ['web']");
        write(repo.resolve("lefthook.yml"), LEFTHOOK);
        sprig("hooks", "import").ok();
        assertThat(sprig("hooks", "import").ok().out()).contains("no new jobs");
        assertThat(read(repo.resolve("sprig.toml"))).isEqualTo("""
                # mine
                ports = ['web']

                [[hooks.pre-commit]]
                name = "lint"
                run = 'echo "$@" >>~/log'
                dir = "web"
                files = ["/src/**/*.js", "/src/**/*.ts", "!*.min.js"]
                fix = true
                parallel = true
                skip = ["merge", "wip/*"]

                [[hooks.commit-msg]]
                name = "lint"
                run = 'commitlint --edit "$1"'
                hint = "Don't."
                """);
    }

    @Test
    void anImportedJobGetsTheFilesThatLefthookGaveIt() {
        write(repo.resolve("lefthook.yml"), LEFTHOOK);
        sprig("hooks", "import").ok();
        sh("mkdir -p web/src/deep && touch web/src/deep/a.ts web/src/b.min.js web/c.js && git add .");
        sprig("trust", "-y").ok();
        sprig("hooks", "run", "pre-commit").ok();
        assertThat(home.resolve("log")).hasContent("src/deep/a.ts");
    }

    @Test
    void huskyScriptsAndLintStagedBecomeJobs() {
        write(
                repo.resolve(".husky/pre-commit"),
                "#!/usr/bin/env sh\n. \"$(dirname -- \"$0\")/_/husky.sh\"\n\nnpx lint-staged\nnpm test\n");
        write(repo.resolve(".husky/pre-push"), "if true; then\n  echo 'a'\nfi\n");
        write(repo.resolve(".husky/pre-auto-gc"), "true\n");
        write(repo.resolve("package.json"), "{\"lint-staged\": {\"*.{js,md}\": [\"prettier --write\", \"git add\"]}}");
        String before = projectState();
        assertThat(sprig("hooks", "import", "-n").ok().out()).contains("pre-auto-gc: sprig has no such event", """
                [[hooks.pre-commit]]
                name = "prettier"
                run = 'prettier --write "$@"'
                fix = true
                files = ["*.js", "*.md"]

                [[hooks.pre-commit]]
                name = "test"
                run = "npm test"

                [[hooks.pre-push]]
                name = "script"
                run = '''
                set -e
                if true; then
                """);
        assertThat(projectState()).isEqualTo(before);
        sprig("hooks", "import").ok();
        assertThat(sprig("hooks", "list").ok().out()).contains("prettier", "sprig trust");
    }

    @Test
    void badOrMissingSettingsChangeNothing() {
        sprig("hooks", "import").fails(1, "neither");
        write(repo.resolve("lefthook.yml"), "a:\n - b\n c: [");
        sprig("hooks", "import").fails(2, "lefthook.yml:3");
        assertThat(repo.resolve("sprig.toml")).doesNotExist();
    }
}
