/** Typed questions and actions on the system's git. Its command lines stand here and below, and nowhere else. */
package dev.sprig.git;
