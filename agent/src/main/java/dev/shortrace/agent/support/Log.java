package dev.shortrace.agent.support;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Writes to the process's standard error, past {@code System.err}, which the program may have locked or replaced. */
public final class Log {
    private static final FileOutputStream ERR = new FileOutputStream(FileDescriptor.err);
    private static final int MOST_REMEMBERED = 1000;
    private static final Set<String> WARNED = ConcurrentHashMap.newKeySet();

    private Log() {}

    public static void warn(String message) {
        try {
            ERR.write(("shortrace agent: " + message + System.lineSeparator()).getBytes(Charset.defaultCharset()));
        } catch (IOException closed) {
            // There is nowhere else to say it.
        }
    }

    public static void warnOnce(String message) {
        if (WARNED.size() < MOST_REMEMBERED && WARNED.add(message)) {
            warn(WARNED.size() < MOST_REMEMBERED ? message : message + " (further warnings are not shown)");
        }
    }
}
