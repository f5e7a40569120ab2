/** The user's approval of what a repository's settings would run or reach. */
package dev.sprig.config.trust;
