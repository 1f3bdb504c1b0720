package example.programs;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.epoll.EpollEventLoopGroup;
import io.netty.channel.epoll.EpollServerSocketChannel;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.concurrent.TimeUnit;

/** A client and a native server that take turns on a field. Only the write that follows each request races. */
public final class EpollEcho extends ChannelInboundHandlerAdapter {
    private int turns;
    private int unordered;

    private EpollEcho() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        EpollEcho echo = new EpollEcho();
        EventLoopGroup group = new EpollEventLoopGroup(1);
        InetSocketAddress address = (InetSocketAddress) new ServerBootstrap()
                .group(group)
                .channel(EpollServerSocketChannel.class)
                .childHandler(echo)
                .bind(InetAddress.getLoopbackAddress(), 0)
                .sync()
                .channel()
                .localAddress();
        try (Socket client = new Socket(address.getAddress(), address.getPort())) {
            for (int round = 0; round < 20; round++) {
                echo.turns++;
                client.getOutputStream().write(1);
                echo.unordered = 1;
                client.getInputStream().readNBytes(1);
            }
        }
        System.out.println(echo.turns);
        group.shutdownGracefully(0, 1, TimeUnit.MINUTES).sync();
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        turns++;
        unordered = 2;
        context.writeAndFlush(message, context.voidPromise());
    }
}
