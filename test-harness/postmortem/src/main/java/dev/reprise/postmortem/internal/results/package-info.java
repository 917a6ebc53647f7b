/** The files of a campaign's directory: its progress and its results. */
@NullMarked
package dev.reprise.postmortem.internal.results;

import org.jspecify.annotations.NullMarked;
