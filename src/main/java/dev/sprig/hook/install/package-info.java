/** The shims in git's hooks folder, and calls of git's hooks where sprig does git's work. */
package dev.sprig.hook.install;
