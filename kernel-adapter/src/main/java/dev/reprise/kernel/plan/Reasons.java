package dev.reprise.kernel.plan;

import java.util.List;

/**
 * Why there is no plan, in sentences that say what to change.
 *
 * @param proven whether they show that none exists
 */
record Reasons(List<String> sentences, boolean proven) {}
