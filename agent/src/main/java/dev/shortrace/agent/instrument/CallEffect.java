package dev.shortrace.agent.instrument;

import java.util.regex.Pattern;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * What a call from own code means for the order of threads, as bits. They follow from the method's name and from what the
 * caller does with the result. Which of them apply depends on the receiver, whose class only the recorder knows.
 */
public final class CallEffect {
    /** On a synchroniser, it may change what other threads see. */
    public static final int UPDATES = 1;

    /** On a synchroniser, the caller may learn from it what other threads have done. */
    public static final int OBSERVES = 1 << 1;

    /** A function that it runs may change what other threads see. */
    public static final int COMPUTES = 1 << 2;

    /** On a queue, it adds an element or removes one. */
    public static final int ADDS = 1 << 3;

    public static final int REMOVES = 1 << 4;

    /** The caller uses the result. */
    public static final int USED = 1 << 5;

    /** The result is a boolean that the caller uses, as it does when it polls for another thread's progress. */
    public static final int ASKS = 1 << 6;

    /** On a future, it tells that the task has ended. */
    public static final int AWAITS = 1 << 7;

    /** It hands nothing to another thread, as a logger does not. */
    public static final int INERT = 1 << 8;

    private static final Pattern QUERY =
            Pattern.compile("(get(?!And)|peek|contains|is|has|next|first|last|floor|ceiling"
                    + "|lower|higher|as|to|available|forEach|remaining|descending|navigable).*|(list)?[iI]terator|size|element"
                    + "|(parallelS|s)tream|spliterator|keySet|keys|values|entrySet|elements|indexOf|mappingCount|validate"
                    + "|tryOptimisticRead|computeIfAbsent|sum|(int|long|float|double)Value|length|equals|hashCode");

    private static final Pattern UPDATE = Pattern.compile("(add|offer|put|set|compute|replace|release|signal|unlock"
            + "|getAnd|compareAnd|weakCompareAnd).*|.*AndGet|lazySet|push|increment|decrement|accumulate|merge|remove"
            + "|clear|reset|arrive|arriveAndDeregister|submit");

    private static final Pattern ADDING = Pattern.compile("(add|offer|put).*|push|(tryT|t)ransfer");
    private static final Pattern REMOVING = Pattern.compile("(take|poll|remove).*|drainTo|pop");
    private static final Pattern AWAITING = Pattern.compile("get|join|isDone|getNow|resultNow");

    private CallEffect() {}

    static int of(MethodInsnNode call, boolean discarded) {
        Type result = Type.getReturnType(call.desc);
        boolean used = !discarded && result.getSort() != Type.VOID;
        String name = call.name;
        return (QUERY.matcher(name).matches() ? 0 : UPDATES)
                | (!used && UPDATE.matcher(name).matches() ? 0 : OBSERVES)
                | (name.startsWith("compute") || name.equals("merge") ? COMPUTES : 0)
                | (ADDING.matcher(name).matches() ? ADDS : 0)
                | (REMOVING.matcher(name).matches() ? REMOVES : 0)
                | (used ? USED : 0)
                | (used && result.getSort() == Type.BOOLEAN ? ASKS : 0)
                | (AWAITING.matcher(name).matches() ? AWAITS : 0);
    }
}
