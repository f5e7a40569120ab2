/** Upkeep of clones, and the bare layout. */
package dev.sprig.repos;
