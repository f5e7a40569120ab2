package dev.sprig.host.text;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.junit.jupiter.api.Test;

class RecordsTest {
    record Part(String name) {}

    record Stored(String name, int port, long size, List<Part> parts) {}

    @Test
    void aNumberOutOfRangeEmptiesItsOwnFieldAlone() {
        JsonNode json =
                Json.parse("{\"name\": \"a\", \"port\": 99999999999, \"size\": 1e30, \"parts\": [{\"name\": \"b\"}]}");

        assertThat(Records.read(json, Stored.class)).isEqualTo(new Stored("a", 0, 0, List.of(new Part("b"))));
    }

    @Test
    void aFieldOfTheWrongKindReadsAsEmpty() {
        JsonNode json = Json.parse("{\"name\": 7, \"port\": 80, \"size\": \"big\", \"parts\": {}}");

        assertThat(Records.read(json, Stored.class)).isEqualTo(new Stored("", 80, 0, List.of()));
    }

    @Test
    void writingKeepsUnknownFields() {
        ObjectNode json = Records.write(Json.object().put("later", true), new Part("b"));

        assertThat(json).isEqualTo(Json.object().put("later", true).put("name", "b"));
    }
}
