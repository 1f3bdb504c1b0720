package drivers;

import io.netty.buffer.Unpooled;
import java.nio.ByteBuffer;

/** Two threads copy one buffer, which neither means to change. */
public final class NettyCopiedBuffer {

    public static void main(String[] args) throws Exception {
        ByteBuffer greeting = ByteBuffer.wrap(new byte[] {1, 2, 3, 4});
        TwoThreads.together(round -> Unpooled.copiedBuffer(greeting).release());
    }
}
