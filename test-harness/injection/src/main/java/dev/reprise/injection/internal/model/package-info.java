/** What a campaign asks for, and what it finds. */
@NullMarked
package dev.reprise.injection.internal.model;

import org.jspecify.annotations.NullMarked;
