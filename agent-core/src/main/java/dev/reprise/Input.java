package dev.reprise;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a field of a {@link ControlLaw} that {@code sense} writes: a primitive, an enum, an array, or any object that could be
 * state. An input keeps its value until it is changed, so tuned gains and modes are inputs. An array of primitives that the constructor
 * made must keep its length. The replicas get copies of an object, and one that {@code sense} leaves in place stays the same object for them.
 *
 * <p>A value outside the range, NaN included, is a sensor failure. In an object, the range holds for each floating-point part.
 * Commissioning draws its inputs from the range.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface Input {
    /** The least valid value. */
    double min() default -Double.MAX_VALUE;

    /** The greatest valid value. */
    double max() default Double.MAX_VALUE;

    /** A label for reports. */
    String unit() default "";

    /** Whether NaN is valid, as for "no measurement". */
    boolean allowNaN() default false;

    /**
     * Whether it tells of something that happens once, such as a button's press. It must be a boolean, a {@code List} or an {@code Optional}.
     * It is false or empty as {@code sense} starts, and what {@code sense} leaves there is held through any fail-safes, until one verified job has
     * seen it. Up to 256 elements are held; past that the oldest are dropped, with a warning.
     */
    boolean event() default false;
}
