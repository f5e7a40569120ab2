package dev.sprig.task;

/** What an agent's session has used. {@code cost} is in US dollars, and 0 where the agent reports none. */
public record Usage(long inputTokens, long outputTokens, double cost) {
    public static final Usage NONE = new Usage(0, 0, 0);
}
