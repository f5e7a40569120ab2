package dev.sprig.provision;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprig.testing.Scratch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InstallJobTest extends Scratch {
    @ParameterizedTest
    @CsvSource({
        "package.json package-lock.json, npm ci",
        "package.json pnpm-lock.yaml, pnpm install --frozen-lockfile",
        "package.json yarn.lock, yarn install",
        "package.json bun.lock, bun install",
        "uv.lock, uv sync",
        "poetry.lock, poetry install",
        "Cargo.lock, cargo fetch",
        "go.mod, go mod download",
        "pom.xml, mvn --batch-mode",
        "build.gradle.kts, gradle --quiet",
        "Gemfile.lock, bundle install",
        "composer.lock, composer install",
        "pubspec.yaml, dart pub get"
    })
    void picksTheToolByLockfile(String files, String command) {
        sh("touch " + files + " && git add . && git commit -qm files");
        config("[[hooks.post-create]]\nuse = 'install'");
        String tool = command.split(" ")[0];
        program(tool, "echo " + tool + " \"$@\" >>~/called");
        task("t");
        assertThat(read(home.resolve("called")).lines())
                .singleElement()
                .asString()
                .startsWith(command);
    }

    @Test
    void aMissingToolIsNamed() {
        commit(repo, "uv.lock", "");
        config("[[hooks.post-create]]\nuse = 'install'");
        sprig("new", "t").fails(1, "not installed", "uv", "sprig setup t");
    }
}
