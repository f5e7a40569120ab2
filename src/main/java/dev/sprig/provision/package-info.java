/** What a task gets from outside git: copied and linked files, ports, an editor. */
package dev.sprig.provision;
