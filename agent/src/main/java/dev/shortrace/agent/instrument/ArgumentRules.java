package dev.shortrace.agent.instrument;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.objectweb.asm.Type;

/**
 * What methods of the JDK do to their arguments before they return. A method that only keeps an argument, as {@code
 * Arrays.asList} does, is not listed.
 */
final class ArgumentRules {
    private static final String ARRAYS = "java/util/Arrays";
    private static final String COLLECTIONS = "java/util/Collections";
    private static final String UTIL = "java/util/(concurrent/)?\\w*(Collection|List|Set|Map|Queue|Deque|Vector|table)";
    private static final String TEXT = "java/lang/(String|StringBuilder)";
    private static final String OUTPUT = "java/.*(OutputStream|Writer|PrintStream|DataOutput|RandomAccessFile)";
    private static final String INPUT = "java/.*(InputStream|Reader|DataInput|RandomAccessFile)";
    private static final String DIGESTS = "java/security/(MessageDigest|Signature)|javax/crypto/(Cipher|Mac)"
            + "|java/util/zip/(Checksum|CRC32C?|Adler32)";
    private static final String CODERS = "java/nio/charset/Charset(Encoder|Decoder)?";

    private static final String BY_ARRAY = "\\[.*";
    private static final String BY_BUFFER = "Ljava/nio/\\w*Buffer;";
    private static final String BY_OBJECT = "Ljava/lang/(Object|CharSequence|StringBuilder);";
    private static final String BY_COLLECTION = "Ljava/(lang/Iterable|util/\\w*(Collection|List|Set|Map|Queue));";

    /** Stands for all of a method's parameters. */
    private static final int EACH = -1;

    private static final Map<String, List<Rule>> RULES = new HashMap<>();

    /** What is done to an argument. */
    enum Action {
        /** It reads a collection's structure and all its values. */
        SCAN,
        /** It reads a collection's structure, and may stop before any given value. */
        QUERY,
        /** It calls {@code toString} or the like on an object of any class. */
        DESCRIBE,
        DESCRIBE_EACH,
        /** It reads a date or a set of bits. */
        READ_STATE,
        /** It moves a buffer's position. */
        ADVANCE,
        ADD,
        /** It replaces the values of a list. */
        REWRITE,
        /** It replaces the two values of a list that the next two arguments name. */
        SWAP,
        /** It reads an array. If two {@code int} arguments follow, they are a start and an end. */
        READ,
        WRITE,
        /** It reads as many elements as the next argument says. */
        READ_PREFIX,
        /** It reads an array for input, output or a digest. Two {@code int} arguments that follow are a start and a count. */
        SEND,
        FILL,
        /** As {@link #FILL}, for as many elements as its result says. */
        RECEIVE,
        /** It writes the characters between its first two arguments to the array, from its last argument on. */
        GET_CHARS
    }

    /** An argument by its position, and what is done to it. */
    record Argument(int position, Action action) {}

    private record Rule(Pattern owners, String descriptor, int position, Pattern parameters, Action action) {}

    static {
        rule(UTIL, "<init> addAll putAll copyOf addAllAbsent", EACH, BY_COLLECTION, Action.SCAN);
        rule(UTIL, "containsAll removeAll retainAll complementOf", 0, BY_COLLECTION, Action.QUERY);
        rule(COLLECTIONS, "max min frequency replaceAll", 0, BY_COLLECTION, Action.SCAN);
        rule(COLLECTIONS, "binarySearch disjoint indexOfSubList lastIndexOfSubList", EACH, BY_COLLECTION, Action.QUERY);
        rule(COLLECTIONS, "sort shuffle reverse rotate fill", 0, BY_COLLECTION, Action.REWRITE);
        rule(COLLECTIONS, "swap", 0, BY_COLLECTION, Action.SWAP);
        rule(COLLECTIONS, "copy", 0, BY_COLLECTION, Action.QUERY);
        rule(COLLECTIONS, "copy", 1, BY_COLLECTION, Action.SCAN);
        rule(COLLECTIONS, "addAll", 0, BY_COLLECTION, Action.ADD);
        rule("java/lang/String|java/nio/file/Files", "join write", 1, BY_COLLECTION, Action.SCAN);
        rule("java/io/ObjectOutput(Stream)?", "writeObject", 0, BY_OBJECT, Action.DESCRIBE);

        rule(TEXT, "<init> valueOf append insert contentEquals", EACH, BY_OBJECT, Action.DESCRIBE);
        rule("java/util/Objects", "toString hashCode", 0, BY_OBJECT, Action.DESCRIBE);
        rule("java/io/Print(Stream|Writer)", "print println", 0, BY_OBJECT, Action.DESCRIBE);
        String formats = "java/lang/String|java/io/Print(Stream|Writer)|java/text/MessageFormat|java/util/Objects";
        rule(formats, "format formatted printf hash", EACH, "\\[Ljava/lang/Object;", Action.DESCRIBE_EACH);
        rule("java/text/\\w*DateFormat|java/util/\\w*Calendar", "format setTime", 0, ".*/Date;", Action.READ_STATE);
        rule("java/util/BitSet", "and or xor andNot intersects", 0, ".*/BitSet;", Action.READ_STATE);

        String reads = "equals deepEquals compare compareUnsigned mismatch hashCode deepHashCode toString deepToString";
        rule(ARRAYS, reads + " binarySearch copyOfRange", EACH, BY_ARRAY, Action.READ);
        rule(ARRAYS, "copyOf", 0, BY_ARRAY, Action.READ_PREFIX);
        rule(ARRAYS, "fill sort parallelSort setAll parallelSetAll parallelPrefix", 0, BY_ARRAY, Action.WRITE);
        rule("java/util/(List|Set)|java/lang/String|" + COLLECTIONS, "of join addAll", EACH, BY_ARRAY, Action.READ);
        rule(TEXT, "valueOf copyValueOf append insert <init>([C <init>([I <init>([B)", EACH, BY_ARRAY, Action.SEND);
        rule(TEXT, "<init>([BL <init>([BII) <init>([BIIL", 0, BY_ARRAY, Action.SEND);
        rule(TEXT, "getChars", 2, BY_ARRAY, Action.GET_CHARS);
        rule(OUTPUT, "write writeBytes", 0, BY_ARRAY, Action.SEND);
        rule("java/nio/file/Files", "write", 1, "\\[B", Action.SEND);
        rule(INPUT, "read readNBytes", 0, BY_ARRAY, Action.RECEIVE);
        rule(INPUT, "readFully", 0, BY_ARRAY, Action.FILL);
        rule("java/util/zip/(Deflater|Inflater)", "deflate inflate", 0, BY_ARRAY, Action.RECEIVE);
        rule("java/(util|security)/.*Random.*", "nextBytes", 0, BY_ARRAY, Action.FILL);
        rule(DIGESTS, "update updateAAD", 0, BY_ARRAY, Action.SEND);
        rule("javax/crypto/Cipher", "doFinal([BII", 0, BY_ARRAY, Action.SEND);
        rule(DIGESTS, "digest([B) doFinal([B)", 0, BY_ARRAY, Action.SEND);
        rule("java/util/(Base64\\$\\w+)", "encode encodeToString decode", 0, BY_ARRAY, Action.SEND);

        rule(DIGESTS + "|" + CODERS, "update doFinal encode decode", EACH, BY_BUFFER, Action.ADVANCE);
        rule("java/nio/channels/(?!Async)\\w*Channel", "read write send receive", 0, BY_BUFFER, Action.ADVANCE);
    }

    private ArgumentRules() {}

    static List<Argument> of(String owner, String method, String descriptor) {
        List<Argument> arguments = new ArrayList<>(0);
        for (Rule rule : RULES.getOrDefault(method, List.of())) {
            if (descriptor.startsWith(rule.descriptor())
                    && rule.owners().matcher(owner).matches()) {
                apply(rule, Type.getArgumentTypes(descriptor), arguments);
            }
        }
        return arguments;
    }

    private static void apply(Rule rule, Type[] parameters, List<Argument> arguments) {
        for (int i = 0; i < parameters.length; i++) {
            if ((rule.position() == EACH || rule.position() == i)
                    && rule.parameters().matcher(parameters[i].getDescriptor()).matches()) {
                arguments.add(new Argument(i, rule.action()));
            }
        }
    }

    /** A method is a name, or a name and the start of its descriptor. The rule holds for parameters of a given type. */
    private static void rule(String owners, String methods, int position, String parameters, Action action) {
        Pattern owner = Pattern.compile(owners);
        Pattern parameter = Pattern.compile(parameters);
        for (String method : methods.split(" ", -1)) {
            int end = method.contains("(") ? method.indexOf('(') : method.length();
            RULES.computeIfAbsent(method.substring(0, end), name -> new ArrayList<>())
                    .add(new Rule(owner, method.substring(end), position, parameter, action));
        }
    }
}
