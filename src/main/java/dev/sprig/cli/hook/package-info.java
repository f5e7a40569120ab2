/** The {@code hooks} commands. */
package dev.sprig.cli.hook;
