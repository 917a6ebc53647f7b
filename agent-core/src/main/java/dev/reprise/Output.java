package dev.reprise;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a field of a {@link ControlLaw} that {@code actuate} reads: a primitive, an enum, an array, or any object that could be
 * state. An array of primitives that the constructor made must keep its length. {@code actuate} gets a copy of an object, which is new
 * wherever the law's was.
 *
 * <p>A value outside the range never reaches the actuator: the job fails safe as {@link Failure.Cause#OUTPUT}. In an object, the range holds
 * for each floating-point part.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface Output {
    /** The least valid value. */
    double min() default -Double.MAX_VALUE;

    /** The greatest valid value. */
    double max() default Double.MAX_VALUE;

    /** A label for reports. */
    String unit() default "";

    /** Whether NaN, and an infinity on a side that has no bound, may reach the actuator. If not, they fail safe. */
    boolean allowNonFinite() default false;
}
