package dev.reprise;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a field of a {@link ControlLaw} that {@code actuate} reads: a primitive, an enum, or an array of primitives of a
 * fixed length.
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
