package dev.shortrace.agent.record;

import java.io.FileDescriptor;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.net.InetSocketAddress;
import java.util.function.IntUnaryOperator;

/**
 * Asks the operating system for the ports of a socket that native code made: the local one in the high half, the remote
 * one in the low, or 0 if it is no TCP connection. Unlike the rest of this package it runs on the program's thread,
 * since the descriptor may be closed a moment later.
 */
public final class NativeSockets implements IntUnaryOperator {
    /** Apart, so that the JDK's networking starts only once the program has set it up. */
    private static final class Net {
        static final long NUMBER = Types.offsetOf(FileDescriptor.class, "fd");
        static final MethodHandle LOCAL = find("localAddress");
        static final MethodHandle REMOTE = find("remoteAddress");

        private static MethodHandle find(String name) {
            try {
                Class<?> net = Class.forName("sun.nio.ch.Net");
                return MethodHandles.privateLookupIn(net, MethodHandles.lookup())
                        .findStatic(net, name, MethodType.methodType(InetSocketAddress.class, FileDescriptor.class));
            } catch (ReflectiveOperationException e) {
                throw new LinkageError("this JDK cannot tell the ports of a socket", e);
            }
        }
    }

    @Override
    public int applyAsInt(int number) {
        try {
            FileDescriptor descriptor = new FileDescriptor();
            Types.U.putInt(descriptor, Net.NUMBER, number);
            InetSocketAddress local = (InetSocketAddress) Net.LOCAL.invokeExact(descriptor);
            InetSocketAddress remote = (InetSocketAddress) Net.REMOTE.invokeExact(descriptor);
            return local.getPort() << 16 | remote.getPort();
        } catch (Throwable notConnected) {
            return 0;
        }
    }
}
