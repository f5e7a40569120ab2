/** Runs an event's jobs: their order, their files, their cache and their fixes. */
package dev.sprig.hook.run;
