/** The one exception that users see, with its code, its next step and its exit status. */
package dev.sprig.host.error;
