/** What {@code sprig init} writes into a repository or a workspace. */
package dev.sprig.repos.init;
