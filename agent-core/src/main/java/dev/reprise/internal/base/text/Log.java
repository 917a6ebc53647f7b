package dev.reprise.internal.base.text;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The one way to the host's log. Each value in a message, and each message in a stack trace, stays on {@linkplain Lines one line}. */
public final class Log {
    private final Logger logger;

    public Log(Logger logger) {
        this.logger = logger;
    }

    public static Log of(Class<?> source) {
        return new Log(LoggerFactory.getLogger(source));
    }

    public void debug(String format, @Nullable Object... values) {
        if (logger.isDebugEnabled()) {
            logger.debug(format, escaped(values));
        }
    }

    public void info(String format, @Nullable Object... values) {
        if (logger.isInfoEnabled()) {
            logger.info(format, escaped(values));
        }
    }

    public void warn(String format, @Nullable Object... values) {
        if (logger.isWarnEnabled()) {
            logger.warn(format, escaped(values));
        }
    }

    /** The host gets the exception itself, unless a message in it needs escapes. */
    public void error(String message, Throwable thrown) {
        if (logger.isErrorEnabled()) {
            Escaped copy = new Escaped(thrown, Collections.newSetFromMap(new IdentityHashMap<>()));
            logger.error(Lines.one(message), copy.differs ? copy : thrown);
        }
    }

    private static Object[] escaped(@Nullable Object[] values) {
        Object[] lines = new Object[values.length];
        for (int i = 0; i < values.length; i++) {
            lines[i] = values[i] instanceof Number ? values[i] : Lines.one(String.valueOf(values[i]));
        }
        return lines;
    }

    /** Prints as the exception that it stands for, with its causes and those that it suppressed. */
    @SuppressWarnings("OverrideThrowableToString") // A stack trace must begin with the original's class.
    private static final class Escaped extends RuntimeException {
        private static final long serialVersionUID = 1L;
        private static final int MOST_EXCEPTIONS = 64;

        private boolean differs;

        Escaped(Throwable original, Set<Throwable> seen) {
            super(Lines.one(String.valueOf(original)));
            seen.add(original);
            differs = !String.valueOf(original).equals(getMessage());
            setStackTrace(original.getStackTrace());
            Throwable cause = original.getCause();
            if (cause != null && isToBeCopied(cause, seen)) {
                initCause(copyOf(cause, seen));
            }
            for (Throwable suppressed : original.getSuppressed()) {
                if (isToBeCopied(suppressed, seen)) {
                    addSuppressed(copyOf(suppressed, seen));
                }
            }
        }

        private boolean isToBeCopied(Throwable part, Set<Throwable> seen) {
            differs |= seen.size() >= MOST_EXCEPTIONS;
            return seen.size() < MOST_EXCEPTIONS && !seen.contains(part);
        }

        private Escaped copyOf(Throwable part, Set<Throwable> seen) {
            Escaped copy = new Escaped(part, seen);
            differs |= copy.differs;
            return copy;
        }

        @Override
        public String toString() {
            return String.valueOf(getMessage());
        }
    }
}
