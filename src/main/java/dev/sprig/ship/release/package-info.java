/** Release notes, version tags, and promotion between long-lived branches. */
package dev.sprig.ship.release;
