/** The TOML profiles that say how each agent is called and read. */
package dev.sprig.agent.profile;
