/** From a task's changes to its base: commit, sync, push, merge and clean. */
package dev.sprig.ship;
