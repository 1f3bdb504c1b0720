package dev.shortrace.agent.hang;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lists the program's threads, without stopping them and without a lock that one of them could hold. */
final class LiveThreads {
    private static final String THREAD = "java.lang.Thread";
    private static final String CONTAINER = "jdk.internal.vm.ThreadContainer";

    private final JdkInternals jdk;
    private final Method platformThreads;
    private final @Nullable Method dumpThreads;
    private @Nullable Containers containers;

    /** The methods that walk the JDK's tree of thread containers, in which it lists the virtual threads. */
    private record Containers(Method root, Method children, Method threads) {}

    LiveThreads(JdkInternals jdk) {
        this.jdk = jdk;
        platformThreads = required(THREAD, jdk.method(THREAD, "getThreads") != null ? "getThreads" : "getAllThreads");
        dumpThreads = jdk.method(THREAD, "dumpThreads", Thread[].class);
    }

    List<Thread> list() {
        List<Thread> threads = new ArrayList<>();
        for (Thread thread : (Thread[]) result(platformThreads, null)) {
            if (thread.getClass().getName().equals("jdk.internal.misc.CarrierThread")) {
                findContainers();
            } else if (thread.getClass().getClassLoader() != LiveThreads.class.getClassLoader()) {
                threads.add(thread);
            }
        }
        if (containers != null) {
            addVirtual(containers, result(containers.root, null), threads);
        }
        return threads;
    }

    /** The stacks, in the order of the threads. Those of platform threads cost one pause of the JVM together. */
    List<List<StackTraceElement>> stacks(List<Thread> threads) {
        Thread[] platform =
                threads.stream().filter(thread -> !isVirtual(thread)).toArray(Thread[]::new);
        StackTraceElement[][] dumped = dumpThreads == null || platform.length == 0
                ? null
                : (StackTraceElement[][]) result(dumpThreads, null, (Object) platform);
        List<List<StackTraceElement>> stacks = new ArrayList<>();
        int next = 0;
        for (Thread thread : threads) {
            StackTraceElement[] stack = dumped == null || isVirtual(thread) ? thread.getStackTrace() : dumped[next++];
            stacks.add(stack == null ? List.of() : Arrays.asList(stack));
        }
        return stacks;
    }

    static boolean isVirtual(Thread thread) {
        return thread.getClass().getName().equals("java.lang.VirtualThread");
    }

    /** Whether it has a thread of the operating system at the moment. */
    static boolean isMounted(Thread thread) {
        return !isVirtual(thread) || JdkInternals.reference(thread, "carrierThread") != null;
    }

    private void findContainers() {
        if (containers == null) {
            containers = new Containers(
                    required(CONTAINER + "s", "root"), required(CONTAINER, "children"), required(CONTAINER, "threads"));
        }
    }

    private static void addVirtual(Containers containers, Object container, List<Thread> threads) {
        ((Stream<?>) result(containers.threads, container))
                .map(Thread.class::cast)
                .filter(LiveThreads::isVirtual)
                .forEach(threads::add);
        for (Object child : ((Stream<?>) result(containers.children, container)).toList()) {
            addVirtual(containers, child, threads);
        }
    }

    private Method required(String className, String name, Class<?>... parameters) {
        Method method = jdk.method(className, name, parameters);
        if (method == null) {
            throw new UnsupportedOperationException("this JVM has no method " + className + "." + name);
        }
        return method;
    }

    private static Object result(Method method, @Nullable Object receiver, Object... arguments) {
        return Objects.requireNonNull(JdkInternals.call(method, receiver, arguments));
    }
}
