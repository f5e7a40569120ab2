/** Dotenv files, and the values in them that must not be shown. */
package dev.sprig.config.secret;
