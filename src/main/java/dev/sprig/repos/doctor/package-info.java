/** Finds and mends what a move, a crash or the machine has left wrong. */
package dev.sprig.repos.doctor;
