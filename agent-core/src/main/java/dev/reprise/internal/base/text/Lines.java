package dev.reprise.internal.base.text;

/** Keeps a name, a path or an exception's message from ending its line, forging another, or steering a terminal. */
public final class Lines {
    private Lines() {}

    /** The text, with Java's escapes for line ends, control characters, marks of direction and halves of surrogate pairs. */
    public static String one(String text) {
        StringBuilder line = new StringBuilder(text.length());
        for (int at = 0; at < text.length(); at = text.offsetByCodePoints(at, 1)) {
            int point = text.codePointAt(at);
            int letter = "\n\r\t".indexOf(point);
            if (letter >= 0) {
                line.append('\\').append("nrt".charAt(letter));
            } else if (isUnsafe(point)) {
                line.append("\\u").append(Integer.toHexString(0x10000 | point), 1, 5);
            } else {
                line.appendCodePoint(point);
            }
        }
        return line.toString();
    }

    private static boolean isUnsafe(int point) {
        return Character.isISOControl(point)
                || Character.getType(point) == Character.SURROGATE
                || (point >= 0x2028 && point <= 0x202e)
                || (point >= 0x2066 && point <= 0x2069);
    }
}
