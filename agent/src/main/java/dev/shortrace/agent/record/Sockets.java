package dev.shortrace.agent.record;

import java.net.InetSocketAddress;
import java.net.SocketImpl;
import java.nio.channels.AsynchronousSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.HashMap;
import java.util.Map;

/**
 * Tells which way of which TCP connection a socket uses, by its two ports. A test that calls a server in its own JVM
 * relies on the order that the connection gives; clients elsewhere order nothing.
 */
final class Sockets {
    private static final long SOCKET = 1L << 57;
    private static final long PORT = Types.offsetOf(SocketImpl.class, "port");
    private static final long LOCAL_PORT = Types.offsetOf(SocketImpl.class, "localport");

    /** The offsets of the local and the remote address in each of the JDK's few classes of channel. */
    private final Map<Class<?>, long[]> addresses = new HashMap<>();

    /** The same for the sending end and the receiving end. Unix domain sockets, datagrams and pipes all share one key. */
    long key(Object socket, boolean sending) {
        long local = 0;
        long remote = 0;
        if (socket instanceof Integer ports) {
            local = Integer.toUnsignedLong(ports) >>> 16;
            remote = ports & 0xFFFF;
        } else if (socket instanceof SocketImpl) {
            local = Types.U.getInt(socket, LOCAL_PORT);
            remote = Types.U.getInt(socket, PORT);
        } else if (socket instanceof SocketChannel || socket instanceof AsynchronousSocketChannel) {
            long[] fields = addresses.computeIfAbsent(socket.getClass(), type ->
                    new long[] {Types.offsetOf(type, "localAddress"), Types.offsetOf(type, "remoteAddress")});
            local = port(socket, fields[0]);
            remote = port(socket, fields[1]);
        }
        return SOCKET + (sending ? local << 16 | remote : remote << 16 | local);
    }

    private static int port(Object channel, long field) {
        return field != TypeInfo.NO_FIELD && Types.U.getReference(channel, field) instanceof InetSocketAddress address
                ? address.getPort()
                : 0;
    }
}
