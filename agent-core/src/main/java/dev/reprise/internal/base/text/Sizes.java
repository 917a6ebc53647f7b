package dev.reprise.internal.base.text;

import java.util.Locale;

/** Sizes in words. */
public final class Sizes {
    private Sizes() {}

    /** Such as {@code 96 bytes}, {@code 256 KiB} or {@code 1.5 MiB}. */
    public static String format(long bytes) {
        if (bytes < 1024) {
            return bytes + " bytes";
        }
        boolean large = bytes >= 1 << 20;
        String number = String.format(Locale.ROOT, "%.1f", (double) bytes / (large ? 1 << 20 : 1024));
        return number.replace(".0", "") + (large ? " MiB" : " KiB");
    }

    /** In whole KiB or MiB, as a file or a flag takes it. */
    public static String roundedUp(long bytes) {
        long kibibytes = bytes / 1024 + (bytes % 1024 == 0 ? 0 : 1);
        return kibibytes % 1024 == 0 ? kibibytes / 1024 + "MiB" : kibibytes + "KiB";
    }
}
