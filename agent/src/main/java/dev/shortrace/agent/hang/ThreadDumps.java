package dev.shortrace.agent.hang;

import java.lang.management.ManagementFactory;
import java.lang.reflect.Method;
import java.util.List;

/** Gets what {@code jstack} prints, by calling the JDK's bean for diagnostic commands without an MBean server. */
final class ThreadDumps {
    static final String MODULE = "jdk.management";

    private static final String COMMANDS = "com.sun.management.internal.DiagnosticCommandImpl";

    private ThreadDumps() {}

    /** It needs the {@link #MODULE}. */
    static InitialisationWaits initialisationWaits(JdkInternals jdk) {
        // This loads the native library of the bean.
        ManagementFactory.getThreadMXBean();
        Method factory = jdk.method(COMMANDS, "getDiagnosticCommandMBean");
        Method execute = jdk.method(COMMANDS, "executeDiagnosticCommand", String.class);
        Object bean = factory == null ? null : JdkInternals.call(factory, null);
        if (bean == null || execute == null) {
            return InitialisationWaits.NONE;
        }
        List<Class<?>> unfinished = jdk.loadedClasses().stream()
                .filter(type -> !type.isArray() && !type.isPrimitive() && JdkInternals.U.shouldBeInitialized(type))
                .toList();
        return new InitialisationWaits(String.valueOf(JdkInternals.call(execute, bean, "Thread.print")), unfinished);
    }
}
