/** Lays folders and remote repositories over each other into one generated folder. */
package dev.sprig.provision.layer;
