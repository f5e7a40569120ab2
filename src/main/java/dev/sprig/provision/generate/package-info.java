/** The files that sprig writes from templates: briefs, editor settings and the first sprig.toml. */
package dev.sprig.provision.generate;
