/** A task, its record and its members, and the open project through which all commands reach them. */
package dev.sprig.task;
