/** One occurrence of an event, and the files that its jobs are about. At a commit those are the staged ones. */
package dev.sprig.hook;
