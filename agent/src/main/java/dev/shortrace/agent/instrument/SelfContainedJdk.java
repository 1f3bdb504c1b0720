package dev.shortrace.agent.instrument;

import java.util.Set;
import java.util.regex.Pattern;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The parts of the JDK that share nothing between threads, or do so only through synchronisation that is recorded. A
 * critical section that calls them hides no dependency, unless an argument does. Types have their internal names.
 */
public final class SelfContainedJdk {
    /** Immutable classes that lead to no other object of the program. */
    private static final Pattern VALUE =
            Pattern.compile("java/lang/(String|Boolean|Byte|Short|Character|Integer|Long|Float|Double|Class)"
                    + "|java/math/(Big(Integer|Decimal)|MathContext|RoundingMode)"
                    + "|java/time/(temporal/Chrono(Unit|Field)|format/DateTimeFormatter|(?!Clock|InstantSource)\\w+)"
                    + "|java/util/(UUID|Locale|Currency|Optional(Int|Long|Double)|concurrent/TimeUnit)");

    /** Methods that read nothing of their arguments but what never changes. */
    private static final Pattern BLIND = Pattern.compile("java/lang/(Object\\.(getClass|<init>|notify(All)?)"
            + "|(Enum|Record|Number|\\w*(Exception|Error))\\.<init>|Enum\\.(name|ordinal|compareTo)|String\\.equals"
            + "|Class\\.(isInstance|cast|get(Simple)?Name|isAssignableFrom|isArray|desiredAssertionStatus)"
            + "|System\\.(currentTimeMillis|nanoTime|identityHashCode)"
            + "|Thread\\.(currentThread|onSpinWait|sleep|yield|getName|getId|threadId|holdsLock))"
            + "|java/util/(Objects\\.(requireNonNull(Else)?|isNull|nonNull|check\\w+)"
            + "|Optional\\.(of(Nullable)?|empty|get|isPresent|isEmpty|orElse)|Map\\.entry"
            + "|Collections\\.(empty|singleton|unmodifiable)\\w*)");

    /** Methods that may call {@code toString}, {@code equals}, {@code hashCode} or a function that they are given. */
    private static final Pattern PURE = Pattern.compile("java/lang/(Strict)?Math\\..*"
            + "|java/util/(Objects\\.\\w+|(List|Set|Map)\\.of|Optional\\.(map|filter|ifPresent|orElse(Get|Throw)))"
            + "|java/(lang|util(/concurrent(/atomic|/locks)?)?)/\\w+\\.<init>");

    /** The methods of values that do more than compute. */
    private static final Pattern IMPURE =
            Pattern.compile("java/lang/Class\\..*|java/util/concurrent/TimeUnit\\.timed.*");

    /** Classes that hold the program's objects, and are immutable or synchronise all that they change. */
    private static final Pattern CONTAINER = Pattern.compile(
            "java/util/(ImmutableCollections\\$(?!SubList).*"
                    + "|KeyValueHolder|Collections\\$(Empty|Singleton)\\w+|concurrent/(atomic/.*|CountDownLatch|Semaphore"
                    + "|(Concurrent(HashMap|Linked(Queue|Deque))|(Linked|Array)Blocking(Queue|Deque)|CopyOnWriteArrayList).*))");

    /** The methods of a container that call methods of the objects in it. */
    private static final Set<String> DEEP =
            Set.of("toString", "hashCode", "equals", "containsAll", "removeAll", "retainAll", "sort", "drainTo");

    private static final Pattern STORING =
            Pattern.compile("offer(First|Last)?|add(First|Last)|push|set|lazySet|getAndSet|(weakC|c)ompareAndSet");

    private SelfContainedJdk() {}

    public static boolean isValue(String type) {
        return type.startsWith("java/") && VALUE.matcher(type).matches();
    }

    /** Whether the method is self-contained on a receiver of exactly this class. */
    public static boolean isMethodOf(String type, String method) {
        return isMethod(type, method) || (CONTAINER.matcher(type).matches() && !DEEP.contains(method));
    }

    /** Whether the method is self-contained on any receiver. */
    static boolean isMethod(String owner, String method) {
        if (!owner.startsWith("java/")) {
            return false;
        }
        String name = owner + "." + method;
        return BLIND.matcher(name).matches()
                || PURE.matcher(name).matches()
                || (isValue(owner) && !IMPURE.matcher(name).matches());
    }

    /** Whether all the arguments of a method with this descriptor are immutable. */
    static boolean takesValues(String descriptor) {
        for (Type argument : Type.getArgumentTypes(descriptor)) {
            if (argument.getSort() >= Type.ARRAY && !isValue(argument.getInternalName())) {
                return false;
            }
        }
        return true;
    }

    static boolean looksIntoArguments(String owner, String method) {
        return !BLIND.matcher(owner + "." + method).matches();
    }

    /** Whether a call that names this type may have a value or a container as its receiver. */
    static boolean mayBeCalledThrough(String owner) {
        return owner.startsWith("java/util/")
                ? !owner.startsWith("java/util/function/") || owner.endsWith("Supplier")
                : owner.startsWith("java/lang/") || owner.startsWith("java/time/");
    }

    /** Whether a container keeps this argument of the call without looking at it, as a map does with a value. */
    static boolean onlyStores(MethodInsnNode call, int argument) {
        boolean element =
                Type.getArgumentTypes(call.desc)[argument].getDescriptor().equals("Ljava/lang/Object;");
        boolean queued = call.owner.endsWith("Queue") && (call.name.equals("add") || call.name.equals("put"));
        boolean mapped = argument > 0 && (call.name.startsWith("put") || call.name.equals("getOrDefault"));
        return element && (queued || mapped || STORING.matcher(call.name).matches());
    }
}
