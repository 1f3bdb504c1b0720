package dev.shortrace.agent.instrument;

import static dev.shortrace.agent.instrument.ClassFiles.packageOf;

import java.io.IOException;
import java.net.URL;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Tells the application's own classes from those of its dependencies. Unless the user names them, they are the classes
 * in folders, in a Boot jar's or a war's own folder of classes, and in the main class's package. Any thread.
 */
public final class OwnCode {
    private static final int MOST_PACKAGES = 64;

    /** Frameworks generate these beside the application's classes, and they hold none of its code. */
    private static final Pattern GENERATED = Pattern.compile(".*(CGLIB\\$|\\$\\$(EnhancerBy|FastClassBy)|_\\$\\$_jvst"
            + "|\\$(MockitoMock|HibernateProxy|ByteBuddy)|\\$Proxy\\d|_ClientProxy|_Subclass).*");

    private static final Pattern CLASS_FOLDER =
            Pattern.compile(".*(BOOT|WEB)-INF/classes.*|file:.*(/|\\.java|\\.class)");

    private final List<String> named;
    private final String reason;
    private final @Nullable String mainPackage;
    private final NavigableSet<String> packages = new TreeSet<>();

    private OwnCode(List<String> named, String reason, @Nullable String mainPackage) {
        this.named = named;
        this.reason = reason;
        this.mainPackage = mainPackage;
    }

    /** The packages or classes that an option names. */
    public static OwnCode named(List<String> names, String option) {
        return new OwnCode(Scope.prefixes(names), "the option " + option, null);
    }

    /** Takes the main class or jar, then the program's arguments, as the property {@code sun.java.command} has them. */
    public static OwnCode detected(String command) {
        String main = mainClass(command);
        String mainPackage = main == null ? null : packageOf(main.replace('.', '/'));
        return new OwnCode(List.of(), "the classes in folders or beside the main class", mainPackage);
    }

    /** The packages of the own classes that have been loaded, without those that lie below another. */
    public synchronized String packages() {
        List<String> shown = new ArrayList<>();
        for (String name : packages) {
            shown.add(name.isEmpty() ? "(unnamed package)" : name.replace('/', '.'));
        }
        return String.join(",", shown);
    }

    /** Why these, in words. */
    public String reason() {
        return reason;
    }

    /** Whether the name is enough to tell, so that nobody has to find out where the class comes from. */
    boolean goesByName() {
        return !named.isEmpty();
    }

    /** The location is the class's code source, or the class file itself. */
    boolean contains(String name, @Nullable URL location) {
        boolean own = goesByName() ? Scope.covers(named, name) : isBesideMain(name) || isInFolder(location);
        return own && !isGenerated(name);
    }

    static boolean isGenerated(String name) {
        return GENERATED.matcher(name).matches();
    }

    /** Whether an own class of this package, or of one above it, has been loaded. */
    synchronized boolean isNear(String name) {
        for (String known : packages) {
            if (isWithin(packageOf(name), known)) {
                return true;
            }
        }
        return false;
    }

    synchronized void loaded(String name) {
        String found = packageOf(name);
        for (String known : packages) {
            if (isWithin(found, known)) {
                return;
            }
        }
        for (String known : new ArrayList<>(packages)) {
            if (isWithin(known, found)) {
                packages.remove(known);
            }
        }
        if (packages.size() < MOST_PACKAGES) {
            packages.add(found);
        }
    }

    private boolean isBesideMain(String name) {
        return mainPackage != null && isWithin(packageOf(name), mainPackage);
    }

    private static boolean isInFolder(@Nullable URL location) {
        return location != null && CLASS_FOLDER.matcher(location.toString()).matches();
    }

    private static boolean isWithin(String inner, String outer) {
        return inner.equals(outer) || inner.startsWith(outer + "/");
    }

    private static @Nullable String mainClass(String command) {
        String classPath = System.getProperty("java.class.path", "");
        if (!classPath.isEmpty() && (command.equals(classPath) || command.startsWith(classPath + " "))) {
            return mainClassOfJar(classPath);
        }
        String first = command.split(" ", 2)[0];
        return first.isEmpty() ? null : first.substring(first.indexOf('/') + 1);
    }

    private static @Nullable String mainClassOfJar(String path) {
        try (JarFile jar = new JarFile(path, false)) {
            Manifest manifest = jar.getManifest();
            Attributes attributes = manifest == null ? new Attributes() : manifest.getMainAttributes();
            String start = attributes.getValue("Start-Class");
            return start != null ? start : attributes.getValue(Attributes.Name.MAIN_CLASS);
        } catch (IOException unreadable) {
            // The JVM is about to say so itself.
            return null;
        }
    }
}
