/** What commands of several packages have in common, so that none of those packages imports another. */
package dev.sprig.cli.shared;
