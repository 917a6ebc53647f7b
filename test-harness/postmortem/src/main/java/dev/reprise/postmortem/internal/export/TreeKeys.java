package dev.reprise.postmortem.internal.export;

import java.util.regex.Pattern;

/** Names in the tree that AdvantageScope shows, where a slash starts a level. */
final class TreeKeys {
    static final String RUN = "/Reprise/Run";
    static final String INCIDENT = "/Reprise/Incident";

    private static final Pattern RESERVED = Pattern.compile("[,/\"\\p{Cc}]");
    private static final Pattern STEP = Pattern.compile("\\[|\\.(?![^\\[]*])");

    private TreeKeys() {}

    /** A task's folder, with a slash at each end. */
    static String ofTask(String name) {
        return '/' + RESERVED.matcher(name).replaceAll("_") + '/';
    }

    /** Each step of a path is a level of the tree: {@code modules/0/angle}. A map's key may be any text. */
    static String ofSignal(String path) {
        return STEP.matcher(RESERVED.matcher(path).replaceAll("_"))
                .replaceAll("/")
                .replace("]", "");
    }
}
