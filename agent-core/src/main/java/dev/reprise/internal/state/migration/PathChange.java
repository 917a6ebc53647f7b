package dev.reprise.internal.state.migration;

import dev.reprise.Health;

/**
 * What becomes of one path of a task when another version takes it over.
 *
 * @param description a clause about the path
 */
public record PathChange(String path, Health.Fate fate, String description) {
    /** How a description begins if the recorded value is of an enum's constant or a class that is gone; or if today's class needs one that was not recorded. */
    static final String LACKS = "today's code has no ";

    static final String NO_VALUE = "there is no value for the new field ";

    public static String forEveryIndex(String path) {
        return path.replaceAll("\\[\\d+]", "[]");
    }

    public boolean isRefusal() {
        return fate == Health.Fate.REFUSED;
    }

    public boolean lacksValue() {
        return description.startsWith(LACKS) || description.startsWith(NO_VALUE);
    }

    /** For a reader who has no task to change. */
    public String withoutAdvice() {
        String why = description.replaceFirst("; to let it start anew.*", "");
        return why.startsWith(LACKS) ? why + " for `" + path + '`' : '`' + path + "`: " + why;
    }

    @Override
    public String toString() {
        return (path.isEmpty() ? "the task" : '`' + path + '`') + ": " + description;
    }
}
