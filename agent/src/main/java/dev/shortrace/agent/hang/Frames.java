package dev.shortrace.agent.hang;

import java.util.List;
import java.util.regex.Pattern;

/** Reads the stacks of waiting threads. */
final class Frames {
    static final String INITIALISER = "<clinit>";

    /** The methods through which a thread waits, as a class, a dot and a method. The agent's hooks are among them. */
    private static final Pattern WAITING = Pattern.compile("java\\.util\\.concurrent\\.locks\\..*"
            + "|java\\.lang\\.(Shortrace.*|Object\\.wait.*|Thread\\.join|(Base)?VirtualThread\\..*|System\\$\\d+\\.park.*)"
            + "|jdk\\.internal\\.(misc\\.(Unsafe|VirtualThreads)|vm\\.Continuation)\\..*");

    /** The classes whose methods initialise another class for their caller. */
    private static final Pattern INITIALISING = Pattern.compile(
            "java\\.lang\\.(Class|(invoke|reflect)\\..*)|jdk\\.internal\\.(misc\\.Unsafe|reflect\\..*)");

    private Frames() {}

    /** The index of the innermost frame outside the JDK's locks and reflection, or the size of the stack if there is none. */
    static int firstCaller(List<StackTraceElement> stack) {
        int at = 0;
        while (at < stack.size() && isWaiting(stack.get(at))) {
            at++;
        }
        return at;
    }

    static boolean isInObjectWait(List<StackTraceElement> stack) {
        return !stack.isEmpty()
                && stack.get(0).getClassName().equals("java.lang.Object")
                && stack.get(0).getMethodName().startsWith("wait");
    }

    static boolean isInInitialiser(List<StackTraceElement> stack) {
        return stack.stream().anyMatch(frame -> frame.getMethodName().equals(INITIALISER));
    }

    /** A thread in any other native method, such as one that reads a socket, is not waiting for a class. */
    static boolean mayAwaitInitialisation(List<StackTraceElement> stack) {
        return !stack.isEmpty()
                && (!stack.get(0).isNativeMethod()
                        || INITIALISING.matcher(stack.get(0).getClassName()).matches());
    }

    /** Whether an exception's stack would leave the frame out, as it does a lambda's class, or the agent has added it. */
    static boolean isHidden(StackTraceElement frame) {
        return frame.getClassName().contains("/") || frame.getClassName().startsWith("java.lang.Shortrace");
    }

    private static boolean isWaiting(StackTraceElement frame) {
        return isHidden(frame)
                || INITIALISING.matcher(frame.getClassName()).matches()
                || WAITING.matcher(frame.getClassName() + "." + frame.getMethodName())
                        .matches();
    }
}
