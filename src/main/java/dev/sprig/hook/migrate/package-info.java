/** Turns the settings of other hook managers into jobs. */
package dev.sprig.hook.migrate;
