/** The commands that make, show and remove tasks. */
package dev.sprig.cli.task;
