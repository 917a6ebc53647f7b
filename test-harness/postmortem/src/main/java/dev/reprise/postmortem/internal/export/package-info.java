/** Journals in other tools' formats. */
@NullMarked
package dev.reprise.postmortem.internal.export;

import org.jspecify.annotations.NullMarked;
