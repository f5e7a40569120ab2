/** Starts, follows and stops the agent of a task. */
package dev.sprig.agent;
