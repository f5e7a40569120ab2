/** Everything outside the program that the core may touch: processes, the environment, signals, and plans with their undo. */
package dev.sprig.host;
