package example.programs;

import java.util.concurrent.ScheduledExecutorService;

/** Writes so many variables of so long a name that one ring of them overfills the outbox. */
public final class Sprawl {
    private Sprawl() {}

    public static void main(String[] args) {
        ScheduledExecutorService[] array = new ScheduledExecutorService[400_000];
        int written = 0;
        for (; written < array.length; written++) {
            array[written] = null;
        }
        System.out.println(written);
    }
}
