/** Makes a task: its name, its start, its branch and its worktrees. */
package dev.sprig.task.create;
