/** Settings from a YAML file. Start with {@link dev.reprise.config.Configuration}. */
@NullMarked
package dev.reprise.config;

import org.jspecify.annotations.NullMarked;
