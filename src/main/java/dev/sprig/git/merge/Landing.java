package dev.sprig.git.merge;

import dev.sprig.host.text.Worded;

/** The form in which a base has a branch's changes. */
public enum Landing implements Worded {
    NONE,
    ANCESTOR,
    REBASE,
    SQUASH
}
