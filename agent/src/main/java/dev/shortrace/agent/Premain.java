package dev.shortrace.agent;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * The entry point, which with its loader is all of the agent that the program's class loader loads. It is compiled for
 * Java 11, since an old JaCoCo prints a stack trace for each class file that is too new for it.
 */
public final class Premain {
    private static final String STARTED = "shortrace.agent.started";

    /** Gives its classes no location, which makes coverage agents pass them over. */
    private static final class AgentLoader extends URLClassLoader {
        static {
            registerAsParallelCapable();
        }

        private final ZipFile jar;

        AgentLoader(URL location) throws IOException, URISyntaxException {
            super("shortrace", new URL[] {location}, ClassLoader.getPlatformClassLoader());
            jar = new ZipFile(new File(location.toURI()));
        }

        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
            ZipEntry entry = jar.getEntry(name.replace('.', '/').concat(".class"));
            if (entry == null) {
                throw new ClassNotFoundException(name);
            }
            try (InputStream in = jar.getInputStream(entry)) {
                byte[] code = in.readAllBytes();
                return defineClass(name, code, 0, code.length);
            } catch (IOException e) {
                throw new ClassNotFoundException(name, e);
            }
        }
    }

    private Premain() {}

    public static void premain(@Nullable String options, Instrumentation instrumentation)
            throws ReflectiveOperationException, IOException, URISyntaxException {
        if (System.setProperty(STARTED, "true") != null) {
            System.err.println("shortrace agent: given twice, so the second -javaagent is ignored");
            return;
        }
        URL jar = Premain.class.getProtectionDomain().getCodeSource().getLocation();
        ClassLoader loader = new AgentLoader(jar);
        loader.loadClass(Premain.class.getPackageName() + ".Installer")
                .getMethod("install", String.class, Instrumentation.class)
                .invoke(null, options == null ? "" : options, instrumentation);
    }
}
