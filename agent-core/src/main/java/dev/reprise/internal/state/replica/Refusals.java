package dev.reprise.internal.state.replica;

import dev.reprise.Input;
import dev.reprise.Output;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.state.clock.LawClock;
import dev.reprise.internal.state.graph.CaptureFailure;
import dev.reprise.internal.state.graph.FieldRoles;
import dev.reprise.internal.state.graph.Fields;
import dev.reprise.internal.state.graph.Layout;
import dev.reprise.internal.state.image.CommissioningException;
import java.lang.reflect.Field;
import java.util.List;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The messages with which commissioning refuses a law. They live apart from the classes that run in every job. */
public final class Refusals {
    /** The calls that read a clock. */
    public static final String CLOCKS =
            LawClock.REDIRECTED + "|java\\.time\\.\\w+\\.(now|system\\w*)|java\\.util\\.Calendar\\.getInstance";

    public static final String JAVA_AGENT = "-javaagent:reprise-agent-core-0.2.0-javaagent.jar";

    /** Where a difference showed. */
    public enum Check {
        INITIAL("two new instances differ in %s. The factory must give the same state every time: no clock, random"
                + " number or counter in a constructor"),
        TWINS("its results vary: two instances with the same inputs differ in %s. Take the time from Tick, make"
                + " anything else from outside an @Input, write no static field, and rely on no identity hash's order"),
        REPEAT("its results vary: the same job from the same state gave another %s. Take the time from Tick, make"
                + " anything else from outside an @Input, and keep no state in a static or transient field"),
        SECOND_CORE("two cores give different values of %s. Run `reprise selftest`: one of them may be faulty");

        private final String message;

        Check(String message) {
            this.message = message;
        }
    }

    /** A result that rests on something outside the state. */
    public static final class Varies extends RuntimeException {
        private static final long serialVersionUID = 1L;
        final String path;
        public final Check check;

        private Varies(String path, Check check) {
            super(check.message.formatted(path.isEmpty() ? "whether the job fails" : "signal " + path));
            this.path = path;
            this.check = check;
        }
    }

    private Refusals() {}

    /** @param path empty if one run failed and another did not */
    public static Varies varies(CharSequence path, Check check) {
        return new Varies(path.toString(), check);
    }

    /**
     * @param clocks the calls that give the real time, with the methods that make each
     * @param statics the static fields that the step was seen to change
     */
    public static CommissioningException explain(
            Varies varies, SortedMap<String, SortedSet<String>> clocks, List<String> statics, Layout layout) {
        CommissioningException refusal = explain(varies, statics, layout);
        if (clocks.isEmpty() || varies.check == Check.SECOND_CORE) {
            return refusal;
        }
        String calls = clocks.entrySet().stream()
                .map(call ->
                        call.getKey().replaceFirst("^java\\.\\w+\\.", "") + " in " + String.join(", ", call.getValue()))
                .collect(Collectors.joining("; "));
        boolean redirectable = clocks.keySet().stream().anyMatch(call -> call.matches(LawClock.REDIRECTED));
        return new CommissioningException(refusal.getMessage() + ". It can read the clock: " + calls
                + (redirectable
                        ? ". To give System.nanoTime, currentTimeMillis and Instant.now the job's time, add "
                                + JAVA_AGENT + " to the java command"
                        : ""));
    }

    private static CommissioningException explain(Varies varies, List<String> statics, Layout layout) {
        if (statics.isEmpty() || varies.check == Check.SECOND_CORE) {
            boolean unused =
                    varies.check != Check.SECOND_CORE && !varies.path.isEmpty() && !isSignal(varies.path, layout);
            return new CommissioningException(varies.getMessage()
                    + (unused
                            ? ". If no result depends on that signal, add .scratch(\"" + varies.path + "\") to the task"
                            : ""));
        }
        return new CommissioningException(
                "its results depend on static state, which the replicas share and no undo can put back: the step changes "
                        + String.join(" and ", statics) + ", and two runs of one job differ in "
                        + (varies.path.isEmpty() ? "whether it fails" : "signal " + varies.path)
                        + ". Make that an instance field");
    }

    public static CommissioningException unreadable(CaptureFailure trouble) {
        String path = trouble.path();
        String constant = ".constant(\"" + path + "\")";
        String wayOut;
        if (trouble.overLimit()) {
            wayOut = ". Bound it or raise that limit; or if it never changes, add " + constant + " to the task";
        } else if (!trouble.fields().isEmpty() && isMarked(trouble.fields().get(0))) {
            wayOut = ". An input or an output is copied, so give it the values alone";
        } else {
            wayOut = ". If no result depends on it, add .scratch(\"" + path + "\") to the task; if it never changes, "
                    + constant
                    + "; if it is state that you can read, .scratch it and implement SavedState on a class of yours";
        }
        return new CommissioningException(
                path.isEmpty() ? "the law " + trouble.cause() : "field " + path + ' ' + trouble.cause() + wayOut);
    }

    /** Whether a path ends in a field of the law that is an input or an output, and so cannot be named scratch. */
    private static boolean isSignal(String path, Layout layout) {
        String name = path.replaceFirst("(\\[[^\\[]*])+$|\\.length$", "");
        List<Field> fields = Fields.declaredBy(layout.catalog.law());
        return fields.stream()
                .anyMatch(field -> isMarked(field) && Fields.name(field, fields).equals(name));
    }

    private static boolean isMarked(Field field) {
        return field.isAnnotationPresent(Input.class) || field.isAnnotationPresent(Output.class);
    }

    public static CommissioningException unreadableInput(CaptureFailure trouble) {
        return new CommissioningException("input " + trouble.path() + ' ' + trouble.cause()
                + ". An input is copied, so give it the values alone");
    }

    public static CommissioningException cannotRebuild(String cause) {
        return new CommissioningException("its state cannot be copied to another instance: " + cause
                + ". Make that object once, in the constructor; a SavedState must load exactly what it saved, and a heap's or a tree's"
                + " members must keep their order while they are in it");
    }

    public static CommissioningException unknownCursor(Field field) {
        return new CommissioningException(
                "field " + field.getName() + " is a " + field.getType().getTypeName()
                        + " that commissioning never saw set, and the JDK's own cannot be put back. Keep an index or a key; or if it holds an object of yours, give the task samples that set it; or if no later job reads it, add .scratch(\""
                        + FieldRoles.key(field) + "\") to the task");
    }

    public static CommissioningException bufferMark() {
        return new CommissioningException(
                "it holds a buffer and can call reset(), but no buffer tells its mark, so that cannot be put back. Keep the position in an int, and return to it with position()");
    }

    public static CommissioningException bufferSlice(Field field) {
        return new CommissioningException(
                "field " + field.getName()
                        + " can be given a slice or a view of a direct buffer, which does not tell what it shares, and so cannot be copied to another instance. Make it in the constructor, in a final field; or keep an offset in its place");
    }

    public static CommissioningException noSuchPath(String path) {
        return new CommissioningException(
                "the path " + path + ", named constant or scratch, leads to no field. Write it as messages do, such as"
                        + " filter.cache; or as com.example.Filter#cache for a class that commissioning does not meet");
    }

    public static CommissioningException neverCompletes(
            @Nullable Throwable thrown, @Nullable String output, boolean hasSamples) {
        String inputs = hasSamples
                ? "give the task samples on which it completes"
                : "give each @Input a range, or give the task samples";
        String start = "no job completed on the inputs that commissioning tried: ";
        if (thrown != null || output == null) {
            return new CommissioningException(
                    start + (thrown == null ? "accept rejected each" : "it threw " + thrown) + "; " + inputs, thrown);
        }
        return new CommissioningException(start
                + (output.endsWith(".length")
                        ? "the output " + output
                                + " changed. An array that the constructor made must keep its length; leave the field null there, or use a List"
                        : "the output " + output
                                + " was not finite. If the actuator may be given that, mark its field @Output(allowNonFinite = true); otherwise "
                                + inputs));
    }

    public static CommissioningException setView(String key) {
        return new CommissioningException("its step can keep a view of a sorted set in the field " + key
                + ", and such a view does not tell whose it is. Make it in the constructor, or keep its bounds; or if no later job reads it, add .scratch(\""
                + key + "\") to the task");
    }

    public static CommissioningException restsOnStatic(String name) {
        return new CommissioningException(
                "its results depend on static state, which the replicas share and no undo can put back: the step can change "
                        + name
                        + ", and a job gives another result once that has another value. Make that an instance field");
    }

    public static CommissioningException noSuchTunable(String name, List<String> read) {
        return new CommissioningException(
                name + " is named tunable, but it is no static field or shared object that the law only reads"
                        + (read.isEmpty() ? "" : Names.hint(name, read)));
    }

    public static CommissioningException staticBetween(String reader, String field, String writer) {
        return new CommissioningException(
                "task " + reader + " reads " + field + ", which task " + writer
                        + " writes, also in runs that are tests or are undone. Make it an @Output of one and an @Input of the other, and join them with inputFrom");
    }
}
