package dev.sprig.config;

import com.fasterxml.jackson.databind.JsonNode;

/** One file of configuration, or the table at {@code start} in it, and whose word it is. */
public record Layer(JsonNode values, Place start, Owner owner) {
    public Layer(TomlFile file, Owner owner) {
        this(file.root(), new Place(file), owner);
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
