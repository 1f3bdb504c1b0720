package example.constructs;

import static example.constructs.Catalogue.poll;

import example.constructs.Catalogue.Step;
import example.untraced.Library;
import example.untraced.UntracedFlag;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** Sections that {@code syncp} must not reorder, although no traced field shows why. */
final class HiddenDependencies {
    private HiddenDependencies() {}

    static void addTo(Catalogue all) {
        untracedCode(all);
        repeatedCalls(all);
        jdkObjects(all);
    }

    private static void untracedCode(Catalogue all) {
        all.add("untraced call in a section", probe -> {
            Library library = new Library();
            Step write = () -> {
                synchronized (library) {
                    library.set();
                }
            };
            poll(probe, write, () -> {
                synchronized (library) {
                    return library.isSet();
                }
            });
        });
        all.add("method reference in a section", probe -> {
            Library library = new Library();
            Runnable set = library::set;
            BooleanSupplier isSet = library::isSet;
            Step write = () -> {
                synchronized (library) {
                    set.run();
                }
            };
            poll(probe, write, () -> {
                synchronized (library) {
                    return isSet.getAsBoolean();
                }
            });
        });
        all.add("traced write, untraced read", probe -> {
            char[] text = {'a'};
            Step write = () -> {
                synchronized (text) {
                    text[0] = 'b';
                }
            };
            poll(probe, write, () -> {
                synchronized (text) {
                    return new String(text).equals("b");
                }
            });
        });
        all.add("untraced write, traced read", probe -> {
            char[] text = {'a'};
            Step write = () -> {
                synchronized (text) {
                    "b".getChars(0, 1, text, 0);
                }
            };
            poll(probe, write, () -> {
                synchronized (text) {
                    return text[0] == 'b';
                }
            });
        });
        all.add("untraced override in a section", probe -> LanguageConstructs.underMonitor(probe, new UntracedFlag()));
        all.add("lock of untraced code", probe -> {
            Library library = new Library();
            poll(probe, library::setUnderOwnLock, library::isSetUnderOwnLock);
        });
    }

    /** An earlier call of untraced code in the same method must not stand for the one that matters. */
    private static void repeatedCalls(Catalogue all) {
        all.add("untraced calls before and in a section", probe -> {
            Library library = new Library();
            pollUnderMonitor(probe, library, () -> {
                library.touch();
                synchronized (library) {
                    library.set();
                }
            });
        });
        all.add("untraced call after a branch that has one", probe -> {
            Library library = new Library();
            pollUnderMonitor(probe, library, () -> {
                synchronized (library) {
                    if (probe.racy) {
                        library.touch();
                    }
                    library.set();
                }
            });
        });
    }

    /** The reader's section runs no untraced code, so only the writer's can keep the two in order. */
    private static void pollUnderMonitor(Probe probe, Library library, Step write) throws InterruptedException {
        poll(probe, write, () -> {
            boolean set = library.isSet();
            synchronized (library) {
                return set;
            }
        });
    }

    private static void jdkObjects(Catalogue all) {
        all.add("list in a section", probe -> {
            List<String> list = new ArrayList<>();
            Step write = () -> {
                synchronized (list) {
                    list.add("a");
                }
            };
            poll(probe, write, () -> {
                synchronized (list) {
                    return !list.isEmpty() && list.remove(0) != null;
                }
            });
        });
        all.add("iterator that only looks, in a section", probe -> {
            List<String> list = new ArrayList<>();
            Iterator<String> iterator = list.iterator();
            Step write = () -> {
                synchronized (list) {
                    list.add("a");
                }
            };
            poll(probe, write, () -> {
                synchronized (list) {
                    return iterator.hasNext();
                }
            });
        });
        all.add("list element replaced in a section", probe -> {
            List<String> list = new ArrayList<>(List.of("a"));
            Step write = () -> {
                synchronized (list) {
                    list.set(0, "b");
                }
            };
            poll(probe, write, () -> {
                synchronized (list) {
                    return list.get(0).equals("b");
                }
            });
        });
        all.add("map value replaced in a section", probe -> {
            Map<String, String> map = new HashMap<>(Map.of("k", "a"));
            Step write = () -> {
                synchronized (map) {
                    map.put("k", "b");
                }
            };
            poll(probe, write, () -> {
                synchronized (map) {
                    return map.get("k").equals("b");
                }
            });
        });
    }
}
