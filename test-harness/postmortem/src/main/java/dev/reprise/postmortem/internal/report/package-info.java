/** What a journal shows, as sentences, JSON and a page. */
@NullMarked
package dev.reprise.postmortem.internal.report;

import org.jspecify.annotations.NullMarked;
