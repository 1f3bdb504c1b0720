package example.constructs;

import static example.constructs.Catalogue.handOver;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousServerSocketChannel;
import java.nio.channels.AsynchronousSocketChannel;
import java.nio.channels.DatagramChannel;
import java.nio.channels.FileChannel;
import java.nio.channels.Pipe;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;

/** Both ends of a channel in one JVM. */
final class ChannelConstructs {
    private static final InetSocketAddress LOOPBACK = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

    /** Made beforehand, since making one takes a lock that would order the threads. */
    private static final ByteBuffer SENT = ByteBuffer.allocateDirect(1);

    private static final ByteBuffer RECEIVED = ByteBuffer.allocateDirect(1);

    private ChannelConstructs() {}

    static void addTo(Catalogue all) {
        all.add("socket", probe -> {
            try (ServerSocketChannel server = ServerSocketChannel.open().bind(LOOPBACK);
                    Socket client =
                            new Socket(LOOPBACK.getAddress(), server.socket().getLocalPort());
                    SocketChannel accepted = server.accept()) {
                handOver(probe, () -> client.getOutputStream().write(1), () -> accepted.read(RECEIVED.clear()));
            }
        });
        all.add("file sent to a socket", probe -> {
            try (ServerSocketChannel server = ServerSocketChannel.open().bind(LOOPBACK);
                    SocketChannel client = SocketChannel.open(server.getLocalAddress());
                    SocketChannel accepted = server.accept();
                    FileChannel file = FileChannel.open(Path.of(System.getProperty("java.home"), "release"))) {
                handOver(probe, () -> file.transferTo(0, 1, client), () -> accepted.read(RECEIVED.clear()));
            }
        });
        all.add("asynchronous socket", probe -> {
            try (AsynchronousServerSocketChannel server =
                            AsynchronousServerSocketChannel.open().bind(LOOPBACK);
                    AsynchronousSocketChannel client = AsynchronousSocketChannel.open()) {
                client.connect(server.getLocalAddress()).get();
                try (AsynchronousSocketChannel accepted = server.accept().get()) {
                    handOver(
                            probe,
                            () -> client.write(SENT.clear()).get(),
                            () -> accepted.read(RECEIVED.clear()).get());
                }
            }
        });
        all.add("datagram", probe -> {
            try (DatagramChannel server = DatagramChannel.open().bind(LOOPBACK);
                    DatagramChannel client = DatagramChannel.open().connect(server.getLocalAddress())) {
                handOver(probe, () -> client.write(SENT.clear()), () -> server.receive(RECEIVED.clear()));
            }
        });
        all.add("pipe", probe -> {
            Pipe pipe = Pipe.open();
            try (Pipe.SinkChannel sink = pipe.sink();
                    Pipe.SourceChannel source = pipe.source()) {
                handOver(probe, () -> sink.write(SENT.clear()), () -> source.read(RECEIVED.clear()));
            }
        });
    }
}
