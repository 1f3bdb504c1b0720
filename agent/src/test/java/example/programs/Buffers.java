package example.programs;

/** Has one large buffer alive at a time, and makes more than its heap holds in a few milliseconds. */
public final class Buffers {
    private final byte[] bytes = new byte[4 << 20];
    private int filled;

    private Buffers() {}

    public static void main(String[] args) {
        int total = 0;
        for (int round = 0; round < 1000; round++) {
            Buffers buffer = new Buffers();
            buffer.bytes[buffer.filled++] = 1;
            total += buffer.filled;
        }
        System.out.println(total);
    }
}
