/** The commands that run and steer agents. */
package dev.sprig.cli.agent;
