package dev.shortrace.detectors.internal.reporting;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the names that the agent gives to variables, locks and threads.
 *
 * <pre>
 * com.acme.Cache.hits@17   a field of object 17     com.acme.Cache.count   a static field
 * int[]@17[3]              an element               java.util.HashMap@17   a whole object, or a lock
 * com.acme.Cache.class     a class as a lock        worker#12              a thread
 * </pre>
 *
 * One key of a map is {@code java.util.HashMap@17[key 123]}, and its values are {@code java.util.HashMap@17[values 2]}.
 */
public final class JavaNames {
    private static final Pattern OBJECT_NUMBER = Pattern.compile("@\\d+(?:(\\[\\d+])|\\[(key|values) -?\\d+])?$");
    private static final Pattern COMPILER_NUMBER = Pattern.compile("\\$\\d+");
    private static final Pattern CLASS_NAME = Pattern.compile("\\p{Lu}.*\\p{Ll}.*|.*]", Pattern.DOTALL);
    private static final Pattern THREAD_NUMBER = Pattern.compile("#\\d+$");

    private JavaNames() {}

    /** The field or the class, without the number of the object or of the element. */
    static String withoutObject(String operand) {
        return OBJECT_NUMBER.matcher(operand).replaceFirst("");
    }

    /** Leaves out the numbers of lambdas and anonymous classes, which change when the source is edited. */
    static String withoutCompilerNumbers(String name) {
        return COMPILER_NUMBER.matcher(name).replaceAll("\\$");
    }

    /** A variable or a lock as people read it. An object that no known field holds keeps its number. */
    static String readable(String operand, SiteText site) {
        Matcher number = OBJECT_NUMBER.matcher(operand);
        if (!site.qualified() || !number.find()) {
            return operand;
        }
        String bare = operand.substring(0, number.start());
        String simple = bare.substring(bare.lastIndexOf('.') + 1);
        if (!site.holder().isEmpty()) {
            String part = "key".equals(number.group(2)) ? "[key]" : Objects.requireNonNullElse(number.group(1), "");
            return site.holder() + part + " (" + simple + ")";
        }
        if (number.group(2) != null) {
            return operand.substring(0, number.start(2) - 1) + (number.group(2).equals("key") ? "[key]" : "");
        }
        return number.group(1) != null || CLASS_NAME.matcher(simple).matches() ? operand : bare;
    }

    /** The name of the variable of two accesses, whose sites may not both know its holder. */
    static String readable(String variable, SiteText first, SiteText second) {
        return readable(
                variable, !second.qualified() || prefersHolder(first.holder(), second.holder()) ? first : second);
    }

    /** Chooses between the holders that two sites give for one object, in a way that does not depend on their order. */
    static boolean prefersHolder(String holder, String other) {
        return !holder.isEmpty() && (other.isEmpty() || holder.compareTo(other) < 0);
    }

    /** Whether the agent would name a thread and a lock so. */
    public static boolean areOfAgent(String thread, String lock) {
        return THREAD_NUMBER.matcher(thread).find()
                && (lock.endsWith(".class") || OBJECT_NUMBER.matcher(lock).find());
    }
}
