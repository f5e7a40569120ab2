/** Settings: their files, their schema, and the jobs and events that they declare. */
package dev.sprig.config;
