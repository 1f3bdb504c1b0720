package example.constructs;

import example.untraced.Library;
import example.untraced.UntracedText;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Races that only the order of two critical sections hides. In the racy program the sections run nothing unseen, so the
 * second can go first. In the race-free program the same call reaches untraced code that hands the probe over.
 */
final class MovableSections {
    private MovableSections() {}

    private interface Listener {
        void changed();

        default void changedTwice() {
            changed();
            changed();
        }
    }

    private static final class Quiet implements Listener {
        @Override
        public void changed() {}
    }

    static void addTo(Catalogue all) {
        Listener quiet = new Quiet();
        Runnable nothing = () -> {};
        List<String> immutable = List.of("a", "b");
        Map<String, String> concurrent = new ConcurrentHashMap<>(Map.of("k", "v"));
        untracedCall(all, "an interface", library -> quiet.changed());
        untracedCall(all, "a default method", library -> quiet.changedTwice());
        untracedCall(all, "a lambda", library -> nothing.run());
        untracedCall(
                all,
                "values",
                library -> Duration.ofSeconds(Math.abs("a".repeat(2).length())));
        untracedCall(all, "an immutable list", library -> immutable.contains(immutable.get(0)));
        untracedCall(all, "a concurrent map", library -> concurrent.get("k"));
        untracedArgument(all, "a concatenation", text -> "" + text);
        untracedArgument(all, "String.format", text -> String.format("%s", text));
        untracedArgument(all, "Objects.toString", text -> Objects.toString(text));
        untracedArgument(all, "toString", text -> text.toString());
        untracedArgument(
                all,
                "an Optional",
                text -> Optional.of(text).map(Object::toString).get());
    }

    private static void untracedCall(Catalogue all, String what, Consumer<Library> call) {
        all.add("section that calls " + what, probe -> {
            Library library = new Library();
            hide(library, probe.racy ? () -> call.accept(library) : library::set, () -> call.accept(library));
        });
    }

    /** The first section runs no untraced code, so only the call in the second can keep the two in order. */
    private static void untracedArgument(Catalogue all, String what, Function<Object, String> show) {
        all.add("section that gives an object to " + what, probe -> {
            Flag flag = new Flag();
            Object text = probe.racy ? new Quiet() : new UntracedText();
            hide(flag, flag::set, () -> show.apply(text));
        });
    }

    private static void hide(Object lock, Runnable first, Runnable second) throws InterruptedException {
        Probe early = new Probe(false);
        DataConstructs.apart(
                () -> {
                    early.before();
                    synchronized (lock) {
                        first.run();
                    }
                },
                () -> {
                    synchronized (lock) {
                        second.run();
                    }
                    early.read();
                });
    }
}
