/** The templates and profiles that are packed into the jar, and the values that fill them. */
package dev.sprig.host.template;
