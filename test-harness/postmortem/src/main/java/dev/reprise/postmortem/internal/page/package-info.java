/** Self-contained HTML pages, which work offline. */
@NullMarked
package dev.reprise.postmortem.internal.page;

import org.jspecify.annotations.NullMarked;
