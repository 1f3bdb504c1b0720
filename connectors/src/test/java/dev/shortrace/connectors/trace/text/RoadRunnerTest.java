package dev.shortrace.connectors.trace.text;

import static dev.shortrace.connectors.trace.Traces.read;
import static dev.shortrace.connectors.trace.Traces.whole;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.connectors.trace.Traces;
import dev.shortrace.connectors.trace.file.TraceFormat;
import org.junit.jupiter.api.Test;

class RoadRunnerTest {
    @Test
    void findsEventsAmongOtherOutput() {
        String log = "[main: banner]\n".repeat(50) + """
                @  main[tid = 0] started .
                @  Enter(0,app/Bank.main([Ljava/lang/String;)V) from null
                mail me @ home (or not), a|b
                @   Wr(0,null.app/Bank.total_I)  null  Bank.java:12
                  @   ARd(0,@02[3])[@04("a, b)")]  FT [1 2]  Bank.java:13:7
                working...@   AWr(0,@02[3])[1 -> 2]  null  NullLoc
                @   VWr(0,@01.app/Bank.open_Z)  null
                @   VRd(0,@01.app/Bank.open_Z)[true]  null
                @   test acquire @03
                @   ACQUIRE( 0 , @03 )
                @   Notify(0,@03,true)
                #@   Release(0,@09)
                @   Release(0,@03)
                @   Sleep(0)
                @   Barrier(0,@05,Enter)
                @   Barrier(0,@05,Exit)
                """;
        assertThat(read(log))
                .isEqualTo(whole(
                        "0 w null.app/Bank.total_I @Bank.java:12",
                        "0 r @02[3] @Bank.java:13:7",
                        "0 w @02[3] @",
                        "0 vw @01.app/Bank.open_Z @",
                        "0 vr @01.app/Bank.open_Z @",
                        "0 acq @03 @",
                        "0 rel @03 @",
                        "0 vw @05 @",
                        "0 vr @05 @"));
    }

    @Test
    void findsAnEventBehindOutputThatLooksLikeTheTools() {
        assertThat(read("@ Wr(0,x) s A:1\nmail me @ home (soon)@ Start(0,1)\n"))
                .isEqualTo(whole("0 w x @A:1", "0 fork 1 @"));
    }

    @Test
    void takesTheFirstOfTwoStartsAndTheSecondOfTwoJoins() {
        String log = "@ Start(0,1)\n@ Rd(1,x) s A:1\n@ Start(0,1)\n@ Join(0,1)\n@ Wr(1,x) s A:2\n@ Join(0,1)\n";
        assertThat(read(log)).isEqualTo(whole("0 fork 1 @", "1 r x @A:1", "1 w x @A:2", "0 join 1 @"));
    }

    @Test
    void takesStartsAndJoinsThatArePrintedOnce() {
        assertThat(read("@ Start(0,1)\n@ Start(0,2)\n@ Join(0,1)\n@ Rd(2,x) s A:1\n"))
                .isEqualTo(whole("0 fork 1 @", "0 fork 2 @", "0 join 1 @", "2 r x @A:1"));
    }

    @Test
    void readsAWaitAsAReleaseAndAnAcquireEvenIfItsSecondLineIsMissing() {
        assertThat(read("@ Wait(1,m)\n@ Acquire(2,m)\n@ Release(2,m)\n@ Wait(1,m)\n@ Wait(1,m)\n@ Release(1,m)\n"))
                .isEqualTo(whole(
                        "1 rel m @", "2 acq m @", "2 rel m @", "1 acq m @", "1 rel m @", "1 acq m @", "1 rel m @"));
    }

    @Test
    void ordersByClassInitialisationAndInterrupts() {
        assertThat(read("@ ClassInited(1,a/B)\n@ ClassAccssed(2,a/B)\n@ Interrupt(1,2)\n@ Interrupted(2)\n"))
                .isEqualTo(whole("1 vw class a/B @", "2 vr class a/B @", "1 vw interrupt 2 @", "2 vr interrupt 2 @"));
    }

    @Test
    void refusesDamage() {
        assertThat(read("@ Start(0,1)\n@ Wr(1,null.a").fault()).startsWith("line 2: expected Operation(");
        assertThat(read("@ Start(0,1)\n@ Barrier(1,b,Up)\n").fault()).startsWith("line 2: expected Barrier(");
        assertThat(read(Traces.inChunks(Traces.writes(3), 99), TraceFormat.ROADRUNNER)
                        .fault())
                .startsWith("not a trace");
    }

    @Test
    void boundsTheCallsThatNeverReturn() {
        StringBuilder log = new StringBuilder();
        for (int thread = 0; thread < 100; thread++) {
            log.append("@ Wait(" + thread + "," + "m".repeat(100_000) + ")\n");
        }
        assertThat(read(log.toString()).fault()).contains("too many threads");
    }
}
