/** Merges, rebases and comparisons that are worked out as objects, and touch no checkout. */
package dev.sprig.git.merge;
