/** Reading, locking and writing files. All that could destroy the user's work passes {@link dev.sprig.host.file.SafeFiles}. */
package dev.sprig.host.file;
