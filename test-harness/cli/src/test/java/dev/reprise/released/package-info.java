/**
 * The laws that the journals under {@code released} name. They are frozen: the journals hold their names, their fields
 * and their results, so none of those, and none of their code, may change. For a new case, add a new law.
 */
package dev.reprise.released;
