/** Removes tasks and branches into the trash, and brings them back. */
package dev.sprig.task.trash;
