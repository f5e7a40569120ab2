package dev.sprig.provision;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.host.text.Json;
import java.util.Map;

/** A task's number on this machine, and its ports by name. */
public record Lease(int slot, Map<String, Integer> ports) {
    public static final Lease NONE = new Lease(0, Map.of());

    public static Lease from(JsonNode record) {
        return new Lease(record.path("slot").asInt(), Json.fields(record.path("ports"), JsonNode::asInt));
    }

    public void writeTo(ObjectNode record) {
        ObjectNode numbers = record.put("slot", slot).putObject("ports");
        ports.forEach(numbers::put);
    }
}
