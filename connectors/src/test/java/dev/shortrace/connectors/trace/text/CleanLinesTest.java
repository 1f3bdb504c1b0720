package dev.shortrace.connectors.trace.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.connectors.trace.TraceFormatException;
import dev.shortrace.connectors.trace.Traces;
import dev.shortrace.detectors.Op;
import dev.shortrace.events.EventBatch;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CleanLinesTest {
    private static final String[] PIECES = {
        "T", "1", "x", "T1", "abcdefg", "abcdefgh", "9", ".", " ", "(", ")", "|", "#", "\t", "é", "\0", "\r", "!"
    };

    private final CleanLines cleanLines = new CleanLines();
    private final EventBatch fast = new EventBatch();
    private final Lines lines = new Lines(0);

    @Test
    void takesTheLinesThatProgramsWrite() {
        StringBuilder text =
                new StringBuilder("T1|begin|\nmain thread|r(@2B.org/a/B$C.count_I)|in f(x) a.cpp:1371\r\n");
        for (Op op : Op.values()) {
            text.append("T1|" + op.mnemonic() + "(T2)|12\n");
        }
        lines.load(Traces.utf8(text.toString()));
        cleanLines.forgetNames();
        assertThat(cleanLines.parseRun(lines, fast)).isTrue();
        assertThat(fast.size()).isEqualTo(2 + Op.values().length);
    }

    /** One cache sees all the lines, and its batch is cleared now and then, so stale entries would show too. */
    @Test
    void agreesWithTheGrammarOnEveryLineThatItTakes() throws TraceFormatException {
        Random random = new Random(1);
        EventBatch slow = new EventBatch();
        int taken = 0;
        for (int round = 0; round < 200; round++) {
            fast.clear();
            slow.clear();
            cleanLines.forgetNames();
            for (int i = 0; i < 1000; i++) {
                byte[] text = Traces.utf8(line(random));
                lines.load(text);
                if (CleanLines.startsEvent(text[0]) && cleanLines.parseRun(lines, fast)) {
                    lines.load(text);
                    StdLine line = StdLine.parse(lines.nextText(), lines);
                    slow.add(line.thread(), line.action(), line.operand(), line.site());
                    assertThat(lines.hasNext()).isFalse();
                }
            }
            assertThat(Traces.show(fast)).isEqualTo(Traces.show(slow));
            taken += fast.size();
        }
        assertThat(taken).isBetween(20_000, 180_000);
    }

    private static String line(Random random) {
        String op = Op.ofCode(random.nextInt(Op.values().length)).mnemonic();
        String operand = random.nextInt(10) == 0 ? "" : "(" + name(random) + ")";
        return name(random) + "|" + op + operand + "|" + name(random) + "\n";
    }

    private static String name(Random random) {
        StringBuilder name = new StringBuilder();
        for (int count = random.nextInt(5); count > 0; count--) {
            name.append(PIECES[random.nextInt(random.nextBoolean() ? 8 : PIECES.length)]);
        }
        return name.toString();
    }
}
