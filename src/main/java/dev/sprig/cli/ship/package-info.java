/** The commands that commit, sync, land and release work. */
package dev.sprig.cli.ship;
