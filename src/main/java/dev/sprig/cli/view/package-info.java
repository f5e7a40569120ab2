/** Tables, reports and pickers that several commands share. */
package dev.sprig.cli.view;
