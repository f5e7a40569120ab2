/** The terminal. All that sprig prints passes {@link dev.sprig.cli.term.Printer}. */
package dev.sprig.cli.term;
