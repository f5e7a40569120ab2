/** What every command is made of: its syntax, its invocation and its result. */
package dev.sprig.cli.command;
