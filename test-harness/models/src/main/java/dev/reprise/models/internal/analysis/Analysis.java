package dev.reprise.models.internal.analysis;

import dev.reprise.internal.recovery.policy.Rate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One model, as {@code analyze} sees it. */
public interface Analysis {
    String name();

    String description();

    /** Each input's name, in order, and its value in the paper's example. */
    Map<String, String> inputs();

    /** Each result by its column's name, in order. */
    Map<String, Double> evaluate(Case in);

    /** The lines of configuration that the case calls for, with comments. */
    List<String> advice(Case in);

    /** The inputs that follow from the six {@link Rate}s that a run has learned, given per unit of time. */
    Map<String, Double> learned(double[] rates);

    /** A map in order, from names and values in turn. */
    static Map<String, String> pairs(String namesAndValues) {
        Map<String, String> map = new LinkedHashMap<>();
        String[] words = namesAndValues.strip().split("\\s+", -1);
        for (int i = 0; i < words.length; i += 2) {
            map.put(words[i], words[i + 1]);
        }
        return map;
    }
}
