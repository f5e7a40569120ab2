/** Runs many agents from one command or file. */
package dev.sprig.agent.batch;
