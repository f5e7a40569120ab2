/** Finds the repository or workspace around a folder, and tells its layout. */
package dev.sprig.project;
