/** Text in and out: JSON, Markdown, shell words, lines and small pieces of English. */
package dev.sprig.host.text;
