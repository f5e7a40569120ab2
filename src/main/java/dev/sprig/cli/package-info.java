/** The entry points: finds the command in a command line and runs it. */
package dev.sprig.cli;
