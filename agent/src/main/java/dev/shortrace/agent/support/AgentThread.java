package dev.shortrace.agent.support;

/** A thread of the agent. It is a daemon in the JVM's own group, where programs that count their threads do not look. */
public abstract class AgentThread extends Thread {
    protected AgentThread(String name) {
        super(rootGroup(), null, "shortrace-" + name, 0, false);
    }

    @Override
    public final synchronized void start() {
        setDaemon(true);
        setContextClassLoader(AgentThread.class.getClassLoader());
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
