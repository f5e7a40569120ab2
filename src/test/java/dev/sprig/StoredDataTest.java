package dev.sprig;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sprig.host.text.Json;
import dev.sprig.testing.Scratch;
import dev.sprig.testing.StoredData;
import dev.sprig.testing.Tools;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What sprig 0.1.0 stored opens whole. */
class StoredDataTest extends Scratch {
    private static final String UNKNOWN = "\"future\":{\"list\":[1,null]},";

    private StoredData open(String project) {
        // The shims would start the packaged sprig, and StoredShimsIT has those.
        program("sprig", "true");
        env.remove("XDG_CACHE_HOME");
        return StoredData.unpack(this, project);
    }

    /** A later release may add fields. */
    private static void assertHolds(String where, JsonNode actual, JsonNode expected) {
        if (expected.isObject() && !expected.isEmpty()) {
            expected.fieldNames()
                    .forEachRemaining(name -> assertHolds(where + "/" + name, actual.path(name), expected.get(name)));
        } else if (expected.isArray() && expected.size() == actual.size()) {
            for (int i = 0; i < expected.size(); i++) {
                assertHolds(where + "/" + i, actual.path(i), expected.get(i));
            }
        } else {
            assertThat((Object) actual).as(where).isEqualTo(expected);
        }
    }

    private static void addUnknownField(Path file, String before) {
        assertThat(read(file)).contains(before);
        write(file, read(file).replace(before, UNKNOWN + before));
    }

    private static void assertUnknownField(Path file, String pointer) {
        assertThat(Json.parse(read(file)).at(pointer + "/future"))
                .as("%s in %s", pointer, file)
                .hasToString("{\"list\":[1,null]}");
    }

    @ParameterizedTest
    @CsvSource({"shop, shop", "workspace, ws"})
    void tasksAndTrashAreListedWithTheSameValues(String project, String name) {
        StoredData stored = open(project);
        assertHolds("list", sprig("list", "--json").ok().json(), Json.parse(stored.seen(name + "-list.json")));
        assertHolds("trash", sprig("restore", "--json").ok().json(), Json.parse(stored.seen(name + "-trash.json")));
    }

    @Test
    void aDirtyTaskAndABranchComeBackFromTheTrash() {
        StoredData stored = open("shop");
        sprig("restore", "dirty").ok();
        assertThat(stored.look(root.resolve("shop.tasks/dirty"))).isEqualTo(stored.seen("dirty.txt"));
        sprig("restore", "old").ok();
        assertThat(sh("git rev-parse old; git config branch.old.description"))
                .isEqualTo(stored.seen("old.txt") + "\nwhy");
    }

    @Test
    void aWorkspacesTaskComesBackFromTheTrash() {
        StoredData stored = open("workspace");
        Path dir = root.resolve("ws.tasks/whole");
        sprig("restore", "whole").ok();
        assertThat(stored.look(dir.resolve("api"))).isEqualTo(stored.seen("whole-api.txt"));
        assertThat(stored.look(dir.resolve("web"))).isEqualTo(stored.seen("whole-web.txt"));
        assertThat(dir.resolve("notes.md")).hasContent("notes");
    }

    @Test
    void aDroppedRepositoryComesBackIntoItsTaskAndItsBrief() {
        StoredData stored = open("workspace");
        Path dir = root.resolve("ws.tasks/part");
        sprig("restore", "part").ok();
        assertThat(stored.look(dir.resolve("api"))).isEqualTo(stored.seen("part-api.txt"));
        assertThat(stored.look(dir.resolve("web"))).isEqualTo(stored.seen("part-web.txt"));
        assertThat(listed("part").path("worktrees").findValuesAsText("repo")).containsExactly("api", "web");
        assertThat(read(dir.resolve("AGENTS.md"))).contains(dir + "/web");
    }

    @Test
    void theTrashExpiresByTheStoredTime() {
        open("shop");
        clockOffset = clockOffset.plus(Duration.ofDays(15));
        sprig("clean", "--yes").ok();
        assertThat(sprig("restore", "--json").ok().json().findValuesAsText("name"))
                .doesNotContain("dirty", "old");
    }

    @ParameterizedTest
    @CsvSource({"shop, parent, 20020", "workspace, part, 20060"})
    void approvedJobsRunUnaskedWithTheLeasedPort(String project, String task, int port) {
        open(project);
        sprig("setup", task).ok();
        assertThat(home.resolve("ran")).hasContent("post-create " + task + " " + port);
    }

    @Test
    void aNewTaskGetsNoSlotThatIsLeased() {
        open("shop");
        task("next");
        assertThat(listed("next").path("slot").asInt()).isGreaterThan(4);
    }

    @Test
    void placedFilesAreToldFromEditedOnes() {
        open("shop");
        write(root.resolve("shop.tasks/agent/.env"), "MINE=1\n");
        write(repo.resolve(".env"), "COLOUR=red\n");
        sprig("setup", "agent").ok();
        sprig("setup", "parent").ok();
        assertThat(root.resolve("shop.tasks/agent/.env")).hasContent("MINE=1");
        assertThat(root.resolve("shop.tasks/parent/.env")).hasContent("COLOUR=red");
    }

    @Test
    void aStackedTaskFollowsItsParent() {
        open("shop");
        sh(root.resolve("shop.tasks/parent"), "echo more >parent.txt && git commit -qa --amend -m Amended");
        sprig("sync", "child").ok();
        assertThat(sh("git log --format=%s main..child")).isEqualTo("Add child.txt\nAmended");
    }

    @Test
    void theForksTaskIsStillHeld() {
        open("shop");
        sprig("setup", "mr-7").fails(3, "sprig trust mr-7");
        assertThat(root.resolve("shop.tasks/mr-7/.env")).doesNotExist();
        assertThat(home.resolve("ran")).doesNotExist();
    }

    @Test
    void theStandingWorktreeIsStillKnownAsOne() {
        open("shop");
        write(repo.resolve("sprig.toml"), "");
        sprig("repos", "sync", "--prune").ok();
        assertThat(root.resolve("stable")).doesNotExist();
        assertThat(root.resolve("shop.tasks/agent")).exists();
    }

    @Test
    void thePinHoldsAndTheManifestTellsAnEdit() {
        open("shop");
        sh(root.resolve("base"), "echo two >a.txt && git commit -qam two && git tag -f v1");
        assertThat(sprig("assemble").ok().out()).contains("0 written, 0 deleted, 2 unchanged");
        assertThat(sh("git status --porcelain")).isEmpty();
        write(repo.resolve("workspace/a.txt"), "edited");
        sprig("assemble", "--update").fails(3, "a.txt");
    }

    @Test
    void aTasksRecordKeepsUnknownFieldsThroughARun() {
        open("shop");
        Path record = repo.resolve(".git/sprig/tasks/agent/task.json");
        addUnknownField(record, "\"ready\"");
        program("mine", "echo Again.");
        write(home.resolve(".config/sprig/config.toml"), "agents.mine.headless = ['mine']\n");
        sprig("run", "agent", "go", "--agent", "mine", "--headless").ok();
        assertThat(listed("agent").at("/agent/name").asText()).isEqualTo("mine");
        assertUnknownField(record, "");
    }

    @Test
    void aTasksRecordKeepsUnknownFieldsThroughTheTrash() {
        open("shop");
        Path record = repo.resolve(".git/sprig/tasks/agent/task.json");
        addUnknownField(record, "\"ready\"");
        addUnknownField(record, "\"session\"");
        sprig("remove", "agent").ok();
        sprig("restore", "agent").ok();
        assertUnknownField(record, "");
        assertUnknownField(record, "/agent");
    }

    @Test
    void theLockFileAndTheHooksRecordKeepUnknownFields() {
        open("shop");
        Path lock = repo.resolve("sprig.lock");
        Path hooks = repo.resolve(".git/sprig/hooks.json");
        addUnknownField(lock, "\"version\"");
        addUnknownField(hooks, "\"launcher\"");

        sh(root.resolve("base"), "git commit -q --allow-empty -m two && git tag -f v1");
        sprig("assemble", "--update").ok();
        sprig("hooks", "install").ok();
        assertThat(read(lock)).contains(sh("git -C ../base rev-parse v1"));
        assertThat(read(hooks)).contains(Tools.LAUNCHER.toString());
        assertUnknownField(lock, "");
        assertUnknownField(hooks, "");
    }
}
