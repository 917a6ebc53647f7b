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
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface Output {
    /** A label for reports. */
    String unit() default "";

    /** Whether NaN and the infinities may reach the actuator. If not, they fail safe. */
    boolean allowNonFinite() default false;
}
