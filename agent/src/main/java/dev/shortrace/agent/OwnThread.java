package dev.shortrace.agent;

/** A thread of the agent. It is a daemon in the JVM's own group, where programs that count their threads do not look. */
public abstract class OwnThread extends Thread {
    protected OwnThread(String name) {
        super(rootGroup(), null, "shortrace-" + name, 0, false);
    }

    @Override
    public final synchronized void start() {
        setDaemon(true);
        setContextClassLoader(OwnThread.class.getClassLoader());
        super.start();
    }

    private static ThreadGroup rootGroup() {
        ThreadGroup group = Thread.currentThread().getThreadGroup();
        while (group.getParent() != null) {
            group = group.getParent();
        }
        return group;
    }
}
