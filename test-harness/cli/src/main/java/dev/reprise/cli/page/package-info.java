/** Self-contained HTML pages, which work offline. */
@NullMarked
package dev.reprise.cli.page;

import org.jspecify.annotations.NullMarked;
