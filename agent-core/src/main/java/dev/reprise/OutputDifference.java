package dev.reprise;

/** How far one output of changed code is from that of the code which ran. Immutable, so any thread may use it. Only Reprise implements it. */
public interface OutputDifference {
    /** The task's name. */
    String task();

    /** The output's path. */
    String output();

    /** In how many jobs it differed. */
    long jobs();

    /** The greatest difference, in the output's own unit: 0 if it never differed, and NaN if it is no number, or only one of the two was finite. */
    double greatest();

    /** The median of those jobs' differences, to within a sixteenth. */
    double typical();

    /** The job with the greatest difference; or for what is no number the first that differed; or -1. */
    long job();
}
