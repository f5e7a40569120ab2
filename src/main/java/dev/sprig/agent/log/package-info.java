/** What a headless agent said and did. */
package dev.sprig.agent.log;
