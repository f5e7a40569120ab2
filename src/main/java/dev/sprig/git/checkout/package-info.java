/** What changes the files of a checkout, with what it takes to undo that and to lose nothing. */
package dev.sprig.git.checkout;
