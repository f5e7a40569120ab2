/** Issues and pull requests, through the user's {@code gh}. */
package dev.sprig.forge;
