/** The built-in checks. */
package dev.sprig.hook.check;
