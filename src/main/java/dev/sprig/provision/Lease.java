package dev.sprig.provision;

import java.util.Map;

/** A task's number on this machine, and its ports by name. */
public record Lease(int slot, Map<String, Integer> ports) {
    public static final Lease NONE = new Lease(0, Map.of());
}
