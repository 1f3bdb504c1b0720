package dev.shortrace.agent.hang;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.agent.hang.InitialisationWaits.Awaited;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Where a dump leaves a doubt about who initialises a class, there is no answer. */
class InitialisationWaitsTest {
    private static final String BASE = Base.class.getName();
    private static final String DERIVED = Derived.class.getName();
    private static final List<Class<?>> BOTH = List.of(Base.class, Derived.class);

    /** Thread 1 initialises the superclass and wants the subclass, with which thread 2 has begun. */
    private static final String HANG =
            thread("a \" #7 prio=5", 1, BASE + ".<clinit>", DERIVED) + thread("b", 2, "Main.main", BASE);

    static class Base {}

    static class Derived extends Base {}

    @Test
    void aSubclassIsHeldByTheThreadThatWaitsForItsSuperclass() {
        InitialisationWaits waits = new InitialisationWaits(HANG, BOTH);

        assertThat(waits.awaitedBy(1)).isEqualTo(new Awaited(DERIVED, 2));
        assertThat(waits.awaitedBy(2)).isEqualTo(new Awaited(BASE, 1));
        assertThat(waits.awaitedBy(7)).isNull();
    }

    @Test
    void theThreadThatRunsTheInitialiserComesFirst() {
        String dump = HANG + thread("c", 3, DERIVED + ".<clinit>", "Other");

        assertThat(new InitialisationWaits(dump, BOTH).awaitedBy(1)).isEqualTo(new Awaited(DERIVED, 3));
    }

    @Test
    void aNameThatTwoUnfinishedClassesHaveTellsNothing() {
        List<Class<?>> namesakes = List.of(Base.class, Base.class, Derived.class);

        assertThat(new InitialisationWaits(HANG, namesakes).awaitedBy(2)).isNull();
    }

    @Test
    void aVirtualThreadWithoutAStackMayBeTheOne() {
        String carrier = "\"worker\" #9 [90] daemon prio=5 os_prio=0\n   Carrying virtual thread #8\n";
        String mounted = "   Mounted virtual thread #8\n\tat Main.run(Main.java:1)\n";

        assertThat(new InitialisationWaits(HANG + carrier, BOTH).awaitedBy(1)).isNull();
        assertThat(new InitialisationWaits(HANG + carrier + mounted, BOTH).awaitedBy(1))
                .isEqualTo(new Awaited(DERIVED, 2));
    }

    private static String thread(String name, int id, String method, String awaited) {
        return "\"" + name + "\" #" + id + " prio=5 os_prio=0 cpu=0.61ms in Object.wait()\n"
                + "   java.lang.Thread.State: RUNNABLE\n\tat " + method + "(Main.java:5)\n"
                + "\t- waiting on the Class initialization monitor for " + awaited + "\n\n";
    }
}
