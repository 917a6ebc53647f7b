/** What a campaign needs of a system of several tasks. */
@NullMarked
package dev.reprise.injection.system;

import org.jspecify.annotations.NullMarked;
