package dev.reprise.internal.selftest.units;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** What {@link Math#fma} is on this JVM. Without the instruction it is worked out in {@code BigDecimal}, which is slow and allocates. */
public final class Fma {
    /** False also where the JVM does not say. */
    public static final boolean IN_HARDWARE = ask();

    private Fma() {}

    private static boolean ask() {
        try {
            return Boolean.parseBoolean(ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                    .getVMOption("UseFMA")
                    .getValue());
        } catch (RuntimeException | LinkageError e) {
            return false;
        }
    }
}
