package example.programs;

import example.untraced.Gate;

/**
 * Only the flag races. The reader touches the payload after it has seen the flag that the writer set inside its section,
 * so that section cannot be left out. A third thread's write comes between them in the trace, and has not happened when
 * the flag is read: a store that throws stands for a thread that is held up between its hook and its store.
 */
public final class RacyFlag {
    private final Object[] flag = new String[1];
    private final Gate readerReady = new Gate();
    private final Gate set = new Gate();
    private final Gate disturbed = new Gate();
    private int payload;

    private RacyFlag() {}

    public static void main(String[] args) {
        RacyFlag program = new RacyFlag();
        new Thread(program::write).start();
        new Thread(program::disturb).start();
        new Thread(program::read).start();
    }

    private void write() {
        readerReady.await();
        payload = 1;
        synchronized (this) {
            flag[0] = "set";
        }
        set.open();
    }

    private void disturb() {
        set.await();
        try {
            flag[0] = 1;
        } catch (ArrayStoreException expected) {
            disturbed.open();
        }
    }

    private void read() {
        readerReady.open();
        disturbed.await();
        if (flag[0] != null) {
            synchronized (this) {
                Thread.onSpinWait();
            }
            payload++;
        }
    }
}
