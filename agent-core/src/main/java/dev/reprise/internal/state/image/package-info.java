/**
 * Images: object graphs as words. Nothing here touches a law's objects or loads its classes, so a journal can be read without
 * them.
 */
@NullMarked
package dev.reprise.internal.state.image;

import org.jspecify.annotations.NullMarked;
