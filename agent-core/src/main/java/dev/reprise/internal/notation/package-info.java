/** How files and flags write the values of the API. */
@NullMarked
package dev.reprise.internal.notation;

import org.jspecify.annotations.NullMarked;
