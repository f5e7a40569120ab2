package dev.sprig.config;

/** One file of configuration, and whose word it is. */
public record Layer(TomlFile file, Owner owner) {
    /** Only what a repository says can need approval. */
    public enum Owner {
        SPRIG,
        USER,
        REPOSITORY
    }
}
