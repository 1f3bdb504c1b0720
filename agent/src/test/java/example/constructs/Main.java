package example.constructs;

import example.constructs.Catalogue.Construct;

/** Runs each construct in a thread of its name. Arguments: {@code racy} or {@code race-free}, and a number of rounds. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws InterruptedException {
        Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> {
            failure.printStackTrace();
            Runtime.getRuntime().halt(1);
        });
        boolean racy = args[0].equals("racy");
        for (int round = 0; round < Integer.parseInt(args[1]); round++) {
            for (Construct construct : Catalogue.all(Runtime.version().feature())) {
                Runnable program = Catalogue.unchecked(() -> construct.program().run(new Probe(racy)));
                Thread thread = new Thread(program, "construct " + construct.name());
                thread.start();
                thread.join();
            }
        }
    }
}
