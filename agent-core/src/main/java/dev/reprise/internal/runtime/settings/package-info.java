/** How files and flags write the values of the API. */
@NullMarked
package dev.reprise.internal.runtime.settings;

import org.jspecify.annotations.NullMarked;
