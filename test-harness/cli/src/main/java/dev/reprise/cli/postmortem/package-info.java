/** What an engineer does with a journal: replay, report and export. */
@NullMarked
package dev.reprise.cli.postmortem;

import org.jspecify.annotations.NullMarked;
