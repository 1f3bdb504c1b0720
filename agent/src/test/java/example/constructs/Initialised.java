package example.constructs;

import example.untraced.Gate;
import java.lang.reflect.Field;

/** One thread initialises a class and another uses what it made. The racy program goes on to change that. */
public final class Initialised implements Catalogue.Program {
    private final String way;

    public Initialised(String way) {
        this.way = way;
    }

    @Override
    public void run(Probe probe) throws Exception {
        // Loading takes the loader's lock, which would order the threads.
        Field field = Holder.class.getField("SETTINGS");
        Settings forStaticMethod = new Settings();
        Registry.settings = forStaticMethod;
        Gate done = new Gate();
        Catalogue.together(
                () -> {
                    Settings settings = Holder.SETTINGS;
                    if (probe.racy) {
                        settings.limit = 3;
                        forStaticMethod.limit = 3;
                    }
                    done.open();
                },
                () -> {
                    done.await();
                    int limit = switch (way) {
                        case "static field" -> Holder.SETTINGS.limit;
                        case "static method" -> Holder.zero() + forStaticMethod.limit;
                        default -> ((Settings) field.get(null)).limit;
                    };
                    if (limit == 0) {
                        throw new AssertionError("not initialised");
                    }
                });
    }

    /** What the initialiser writes. */
    public static final class Settings {
        int limit;
    }

    private static final class Registry {
        static Settings settings;
    }

    /** The class that is initialised. */
    public static final class Holder {
        public static final Settings SETTINGS = new Settings();

        static {
            SETTINGS.limit = 1;
            Registry.settings.limit = 2;
        }

        private Holder() {}

        static int zero() {
            return 0;
        }
    }
}
