package dev.reprise.internal.journal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import net.openhft.chronicle.core.Jvm;
import net.openhft.chronicle.core.onoes.ExceptionHandler;
import net.openhft.chronicle.core.onoes.Slf4jExceptionHandler;
import net.openhft.chronicle.core.onoes.ThreadLocalisedExceptionHandler;
import net.openhft.chronicle.core.util.StringUtils;

/** Starts Chronicle and opens its queues so that the host notices as little as can be. */
final class Chronicle {
    /** Names the file that Chronicle loads into the system properties. Without it, it looks in {@code .}, {@code ..} and the class path. */
    private static final String PROPERTIES_KEY = "system.properties";

    private static final String NO_PROPERTIES = "dev/reprise/internal/journal/none.properties";

    private Chronicle() {}

    /** Starts it. False if it cannot write a queue on this JVM: it misreads strings that are not compact, as on 32-bit ARM. */
    static synchronized boolean start() {
        System.setProperty("chronicle.analytics.disable", "true");
        System.setProperty("chronicle.announcer.disable", "true");
        // Its own monitor is one more thread, and Reprise checks the free space itself.
        System.setProperty("chronicle.disk.monitor.disable", "true");
        try {
            System.getProperties().putIfAbsent(PROPERTIES_KEY, NO_PROPERTIES);
            Jvm.init();
        } finally {
            System.getProperties().remove(PROPERTIES_KEY, NO_PROPERTIES);
        }
        return StringUtils.getStringCoder("latin") == 0;
    }

    /**
     * Opens a queue, with this thread's warnings turned down to the debug level. From JDK 26 on, Chronicle logs a stack trace for each file
     * that it cannot shield from interrupts; the store copes with those, and reports what fails in its own words.
     */
    static FrameFile open(Path directory, byte[] firstFrame, int length) throws IOException {
        if (!(Jvm.warn() instanceof ThreadLocalisedExceptionHandler warnings)) {
            return new QueueFile(directory, firstFrame, length);
        }
        ExceptionHandler usual = Objects.requireNonNullElse(warnings.threadLocalHandler(), warnings.defaultHandler());
        warnings.threadLocalHandler(Slf4jExceptionHandler.DEBUG);
        try {
            return new QueueFile(directory, firstFrame, length);
        } finally {
            warnings.threadLocalHandler(usual);
        }
    }
}
