package dev.reprise.internal.base.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayDeque;
import java.util.Queue;
import org.junit.jupiter.api.Test;
import org.slf4j.event.SubstituteLoggingEvent;
import org.slf4j.helpers.MessageFormatter;
import org.slf4j.helpers.SubstituteLogger;

class LogTest {
    private static final String FORGERY = "a\n[main] ERROR forged\r\u001b[2J";
    private static final String ESCAPED = "a\\n[main] ERROR forged\\r\\u001b[2J";

    private final Queue<SubstituteLoggingEvent> events = new ArrayDeque<>();
    private final Log log = new Log(new SubstituteLogger("test", events, false));

    @Test
    void onlyWhatCouldBreakOrDisguiseALineIsEscaped() {
        assertThat(Lines.one("\t\u0085\u2028\u202e\ud800x")).isEqualTo("\\t\\u0085\\u2028\\u202e\\ud800x");
        String harmless = "Höhe \\ {} %s " + Character.toString(0x1f680);
        assertThat(Lines.one(harmless)).isEqualTo(harmless);
    }

    @Test
    void aValueStaysOnItsLine() {
        log.warn("task {}: {}", FORGERY, 3);
        SubstituteLoggingEvent event = events.remove();
        assertThat(MessageFormatter.basicArrayFormat(event.getMessage(), event.getArgumentArray()))
                .isEqualTo("task " + ESCAPED + ": 3");
    }

    @Test
    void soDoesEachMessageInAStackTrace() {
        Exception cause = new IOException(FORGERY);
        Exception thrown = new IllegalStateException("plain", cause);
        cause.addSuppressed(new ArithmeticException(FORGERY));
        cause.addSuppressed(thrown);
        log.error("It threw", thrown);
        StringWriter trace = new StringWriter();
        events.remove().getThrowable().printStackTrace(new PrintWriter(trace));
        assertThat(trace.toString().lines().filter(line -> !line.matches("\\t+(at |\\.\\.\\. ).*")))
                .containsExactly(
                        "java.lang.IllegalStateException: plain",
                        "Caused by: java.io.IOException: " + ESCAPED,
                        "\tSuppressed: java.lang.ArithmeticException: " + ESCAPED);
        assertThat(trace.toString()).contains("at dev.reprise.internal.base.text.LogTest.soDoesEachMessage");
    }

    @Test
    void aHarmlessExceptionReachesTheHostAsItIs() {
        Exception thrown = new IllegalStateException("plain", new IOException("plain too"));
        log.error("It threw", thrown);
        assertThat(events.remove().getThrowable()).isSameAs(thrown);
    }
}
