package dev.shortrace.agent.record;

import java.net.InetSocketAddress;
import java.net.SocketImpl;

/**
 * Tells which way of which TCP connection a socket uses, by its two ports. A test that calls a server in its own JVM
 * relies on the order that the connection gives; clients elsewhere order nothing.
 */
final class Sockets {
    private static final long SOCKET = 1L << 57;
    private static final long PORT = Types.offsetOf(SocketImpl.class, "port");
    private static final long LOCAL_PORT = Types.offsetOf(SocketImpl.class, "localport");

    private long remoteAddress;
    private long localAddress;

    /** The same for the sending end and the receiving end. All Unix domain sockets share one key. */
    long key(Object socket, boolean sending) {
        long local;
        long remote;
        if (socket instanceof SocketImpl) {
            local = Types.U.getInt(socket, LOCAL_PORT);
            remote = Types.U.getInt(socket, PORT);
        } else {
            if (localAddress == 0) {
                localAddress = Types.offsetOf(socket.getClass(), "localAddress");
                remoteAddress = Types.offsetOf(socket.getClass(), "remoteAddress");
            }
            local = port(socket, localAddress);
            remote = port(socket, remoteAddress);
        }
        return SOCKET + (sending ? local << 16 | remote : remote << 16 | local);
    }

    private static int port(Object channel, long field) {
        return field != TypeInfo.NO_FIELD && Types.U.getReference(channel, field) instanceof InetSocketAddress address
                ? address.getPort()
                : 0;
    }
}
