/** Measures tasks and branches against their bases. */
package dev.sprig.task.status;
