/** Numbers and tables, as people read them. */
@NullMarked
package dev.reprise.injection.internal.text;

import org.jspecify.annotations.NullMarked;
