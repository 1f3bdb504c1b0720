package example.programs;

/** Outlasts a short burst. */
public final class Sleeper {
    private Sleeper() {}

    public static void main(String[] args) throws InterruptedException {
        Thread.sleep(1000);
    }
}
