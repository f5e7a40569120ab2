/** The commands that sprig's own scripts, links and agents' hooks call. The help does not list them. */
package dev.sprig.cli.internal;
