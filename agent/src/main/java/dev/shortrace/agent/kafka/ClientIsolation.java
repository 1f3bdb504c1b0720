package dev.shortrace.agent.kafka;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.security.ProtectionDomain;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Keeps the agent's Kafka client out of the registries that the whole JVM shares. Relocation gives the client classes of
 * its own, but two things would still reach the service, and Kafka has no setting for either.
 *
 * <ul>
 *   <li>Each login module registers security providers under fixed names. The first copy of Kafka to do so serves every
 *       copy, and the others then cannot log in (KAFKA-14102).
 *   <li>Each client registers an MBean. That starts the platform's MBean server and {@code java.util.logging} before an
 *       application server has had the chance to choose its own.
 * </ul>
 *
 * So these calls are sent to {@link PrivateRegistries} as the client's classes are loaded.
 */
public final class ClientIsolation implements ClassFileTransformer {
    /** The build relocates this name along with the classes. */
    private static final String KAFKA = "org/apache/kafka/";

    private static final Set<String> SHARED = Set.of(
            "Security.addProvider",
            "Sasl.createSaslClient",
            "AppInfoParser.registerAppInfo",
            "AppInfoParser.unregisterAppInfo");

    private static final String REGISTRIES = Type.getInternalName(PrivateRegistries.class);

    private ClientIsolation() {}

    /** Call this before any class of Kafka is used. */
    public static void install(Instrumentation instrumentation) {
        instrumentation.addTransformer(new ClientIsolation());
    }

    @Override
    public byte @Nullable [] transform(
            @Nullable ClassLoader loader,
            @Nullable String name,
            @Nullable Class<?> redefined,
            @Nullable ProtectionDomain domain,
            byte[] code) {
        if (loader != ClientIsolation.class.getClassLoader() || name == null || !mayRegister(name)) {
            return null;
        }
        ClassReader reader = new ClassReader(code);
        ClassWriter writer = new ClassWriter(reader, 0);
        reader.accept(new Redirector(writer), 0);
        return writer.toByteArray();
    }

    private static boolean mayRegister(String name) {
        return name.startsWith(KAFKA)
                && (name.contains("/security/") || name.endsWith("KafkaProducer") || name.endsWith("KafkaConsumer"));
    }

    private static final class Redirector extends ClassVisitor {
        Redirector(ClassVisitor next) {
            super(Opcodes.ASM9, next);
        }

        @Override
        public MethodVisitor visitMethod(
                int access, String method, String descriptor, @Nullable String signature, String @Nullable [] thrown) {
            return new MethodVisitor(api, super.visitMethod(access, method, descriptor, signature, thrown)) {
                @Override
                public void visitMethodInsn(int opcode, String owner, String name, String type, boolean isInterface) {
                    boolean shared = SHARED.contains(owner.substring(owner.lastIndexOf('/') + 1) + "." + name);
                    super.visitMethodInsn(opcode, shared ? REGISTRIES : owner, name, type, isInterface);
                }
            };
        }
    }
}
