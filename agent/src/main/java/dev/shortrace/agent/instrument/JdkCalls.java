package dev.shortrace.agent.instrument;

import dev.shortrace.agent.instrument.Site.Use;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/** What a call from traced code into the JDK does to shared data. A call that is not listed may do anything. */
final class JdkCalls {
    private static final Pattern COLLECTION = Pattern.compile("java/lang/Iterable|java/util/(Abstract|Sequenced|Sorted"
            + "|Navigable|Linked|Identity|Weak|Enum|Tree|Array|Priority)?(Hash)?(Collection|List|Set|Map|Queue|Deque)");
    private static final Pattern QUERY = Pattern.compile("get(First|Last|OrDefault)?|size|isEmpty|contains(Key)?"
            + "|peek(First|Last)?|element|(list|descending)?[iI]terator|(first|last|floor|ceiling|lower|higher)(Key)?");
    private static final Pattern WIDE_QUERY = Pattern.compile("contains(All|Value)|(last)?[iI]ndexOf|forEach|toArray"
            + "|toString|clone|subList|set|replace|(first|last|floor|ceiling|lower|higher)Entry");
    private static final Pattern CHANGE =
            Pattern.compile("(add|put|remove|offer|poll)(First|Last|IfAbsent)?|push|pop|clear");
    private static final Pattern WIDE_CHANGE =
            Pattern.compile("(add|put|remove|retain|replace)All|removeIf|compute.*|merge|sort|poll(First|Last)Entry");
    private static final Pattern VIEW = Pattern.compile("keySet|values|entrySet");

    private static final Pattern BUILDER_UPDATE = Pattern.compile("append.*|insert|delete.*|replace|reverse|setLength");
    private static final Pattern BUILDER_QUERY = Pattern.compile("toString|length|charAt|substring|indexOf|isEmpty");
    private static final Pattern FORMAT = Pattern.compile("java/text/(SimpleDate|Date|Decimal|Number|)Format");
    private static final Pattern FORMAT_UPDATE = Pattern.compile("format|parse.*|apply.*Pattern|setTimeZone");
    private static final Pattern CALENDAR_UPDATE = Pattern.compile("set|setTime.*|add|roll|clear");

    /**
     * A call that may be on an unsynchronised JDK object.
     *
     * @param wide whether it also touches data that is not recorded, such as that of an argument
     */
    record Effect(Use use, boolean wide) {}

    private JdkCalls() {}

    static @Nullable Effect effectOf(MethodInsnNode call) {
        String owner = call.owner;
        if (!owner.startsWith("java/")) {
            return null;
        } else if (owner.equals("java/util/Iterator") || owner.equals("java/util/ListIterator")) {
            return onIterator(call.name);
        } else if (COLLECTION.matcher(owner).matches()) {
            return onCollection(call.name);
        } else if (owner.equals("java/lang/StringBuilder")) {
            boolean update = BUILDER_UPDATE.matcher(call.name).matches();
            return update || BUILDER_QUERY.matcher(call.name).matches()
                    ? new Effect(update ? Use.UPDATE : Use.QUERY, !takesValues(call.desc))
                    : null;
        }
        boolean update = FORMAT.matcher(owner).matches()
                ? FORMAT_UPDATE.matcher(call.name).matches()
                : owner.endsWith("Calendar")
                        && CALENDAR_UPDATE.matcher(call.name).matches();
        return update ? new Effect(Use.UPDATE, true) : null;
    }

    static boolean isCollection(String type) {
        return type.startsWith("java/") && COLLECTION.matcher(type).matches();
    }

    /** Whether all the arguments are immutable. */
    static boolean takesValues(String descriptor) {
        for (Type argument : Type.getArgumentTypes(descriptor)) {
            if (argument.getSort() >= Type.ARRAY && !SelfContainedJdk.isValue(argument.getInternalName())) {
                return false;
            }
        }
        return true;
    }

    private static @Nullable Effect onIterator(String name) {
        return switch (name) {
            case "next", "previous" -> new Effect(Use.QUERY, false);
            case "hasNext", "hasPrevious" -> new Effect(Use.NONE, false);
            case "remove", "add" -> new Effect(Use.UPDATE, false);
            default -> null;
        };
    }

    static @Nullable Effect onCollection(String name) {
        if (QUERY.matcher(name).matches()) {
            return new Effect(Use.QUERY, false);
        } else if (CHANGE.matcher(name).matches()) {
            return new Effect(Use.CHANGE, false);
        } else if (VIEW.matcher(name).matches()) {
            return new Effect(Use.NONE, false);
        } else if (WIDE_QUERY.matcher(name).matches()) {
            return new Effect(Use.QUERY, true);
        }
        return WIDE_CHANGE.matcher(name).matches() ? new Effect(Use.CHANGE, true) : null;
    }
}
