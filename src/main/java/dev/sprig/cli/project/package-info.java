/** The commands that are about a whole project. */
package dev.sprig.cli.project;
