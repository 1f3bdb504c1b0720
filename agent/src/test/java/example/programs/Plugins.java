package example.programs;

import example.untraced.Gate;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;

/** Runs a plugin in a class loader of the program's own, which the agent asks for class files, and then drops it. */
public final class Plugins extends URLClassLoader {
    private int lookups;

    private Plugins() {
        super(new URL[] {Plugins.class.getProtectionDomain().getCodeSource().getLocation()}, null);
    }

    /** The argument is a time to wait first, in milliseconds. */
    public static void main(String[] args) throws InterruptedException {
        Thread.sleep(Integer.parseInt(args[0]));
        WeakReference<Plugins> loader = runPlugin();
        for (int tries = 0; tries < 100 && !loader.refersTo(null); tries++) {
            Thread.sleep(50);
            System.gc();
        }
        System.out.println(loader.refersTo(null) ? "unloaded" : "leaked");
    }

    @Override
    public URL findResource(String name) {
        lookups++;
        return super.findResource(name);
    }

    private static WeakReference<Plugins> runPlugin() throws InterruptedException {
        Plugins loader = new Plugins();
        Gate counted = new Gate();
        Thread thread = new Thread(() -> {
            counted.await();
            try {
                ((Runnable) loader.loadClass(Plugin.class.getName())
                                .getConstructor()
                                .newInstance())
                        .run();
            } catch (ReflectiveOperationException e) {
                throw new LinkageError("no plugin", e);
            }
        });
        thread.start();
        loader.lookups++;
        counted.open();
        thread.join();
        return new WeakReference<>(loader);
    }

    /** It names a class that is not loaded yet, and starts a thread. */
    public static final class Plugin implements Runnable {
        @Override
        public void run() {
            new Thread(() -> Settings.runs++).start();
        }
    }

    private static final class Settings {
        static int runs;
    }
}
