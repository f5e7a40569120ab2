/** Runs the jobs of git's hooks, and of the events in a task's life, for a task. */
package dev.sprig.task.event;
