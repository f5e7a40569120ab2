/** Offers some commands as tools to an agent. The {@code cli} package hands it the means to run them. */
package dev.sprig.mcp;
