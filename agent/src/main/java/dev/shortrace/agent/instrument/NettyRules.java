package dev.shortrace.agent.instrument;

import java.util.regex.Pattern;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;

/** Hooks the sockets of Netty's epoll and kqueue transports, relocated or not, which go past the JDK's. */
final class NettyRules {
    private static final Pattern SOCKET =
            Pattern.compile(".*netty.*/channel/(unix/(FileDescriptor|Socket)|epoll/LinuxSocket|kqueue/BsdSocket)");
    private static final Pattern SEND = Pattern.compile("(write|send).*|shutdown|close");
    private static final Pattern RECEIVE = Pattern.compile("(read|recv).*");

    private NettyRules() {}

    static void method(Body body) {
        if (body.isStatic()
                || !body.type.name.contains("/channel/")
                || !SOCKET.matcher(body.type.name).matches()) {
            return;
        }
        if (SEND.matcher(body.method.name).matches()) {
            body.atEntry(descriptor(body).hook("nativeSend"));
        } else if (RECEIVE.matcher(body.method.name).matches()) {
            body.atReturn(() -> descriptor(body).hook("nativeReceive"));
        }
    }

    private static Code descriptor(Body body) {
        return new Code().object(0).add(new MethodInsnNode(Opcodes.INVOKEVIRTUAL, body.type.name, "intValue", "()I"));
    }
}
