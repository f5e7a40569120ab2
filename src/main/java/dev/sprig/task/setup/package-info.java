/** Makes a task's worktrees ready to work in. Safe to repeat. */
package dev.sprig.task.setup;
