package dev.sprig.config;

import com.fasterxml.jackson.databind.JsonNode;

/** One file of configuration, or the table at {@code start} in it, and whose word it is. */
public record ConfigSource(JsonNode values, TomlLocation start, Owner owner) {
    public ConfigSource(TomlFile file, Owner owner) {
        this(file.root(), new TomlLocation(file), owner);
    }

    /** Only what a repository says can need approval. */
    public enum Owner {
        SPRIG,
        USER,
        REPOSITORY,
        /** What a workspace says to one of its repositories. It is approved once, for the workspace. */
        WORKSPACE
    }
}
