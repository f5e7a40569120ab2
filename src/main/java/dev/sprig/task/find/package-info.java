/** Finds the task or project that the user means. */
package dev.sprig.task.find;
