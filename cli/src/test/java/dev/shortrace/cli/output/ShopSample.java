package dev.shortrace.cli.output;

import dev.shortrace.analysis.Report;
import dev.shortrace.analysis.TraceAnalysis;
import dev.shortrace.detectors.Settings;
import dev.shortrace.events.Actions;
import dev.shortrace.events.EventBatch;
import java.util.ArrayList;
import java.util.List;

/** The reports of a trace such as the agent writes: a library's race, a suspect, a race with two pairs, and a deadlock. */
public final class ShopSample {
    private static final String SERVER = "\norg.web.Servlet.call(Servlet.java:5)\norg.web.Filter.run(Filter.java:6)";

    private final EventBatch batch = new EventBatch();
    private final int shift;

    private ShopSample(int shift) {
        this.shift = shift;
    }

    public static List<Report> reports(String trace) {
        return reports(trace, Settings.DEFAULT, 0);
    }

    /** {@code shift} moves every line of own code down, as an edit would. */
    public static List<Report> reports(String trace, Settings settings, int shift) {
        ShopSample sample = new ShopSample(shift);
        sample.record();
        List<Report> reports = new ArrayList<>();
        TraceAnalysis analysis = new TraceAnalysis(trace, settings);
        analysis.accept(sample.batch, reports::add);
        reports.add(analysis.finish(null));
        return reports;
    }

    private void record() {
        add("", "note", "own", "com.acme");
        add("", "note", "tracedClasses", "40");
        add("", "note", "unmatchedInclude", "org.pool\torg.pool2");
        add("a#1", "w+incidental", "org.db.Page.pos@1", "Page.set(Page.java:1)\n@in org.db");
        add("b#2", "r+incidental", "org.db.Page.pos@1", "Page.get(Page.java:2)\n@in org.db");

        add("a#1", "w+own", "com.acme.Cart.open@2", own("open", 3));
        add("a#1", "vw+incidental", "log", "a lock in the logger");
        add("b#2", "vr+incidental", "log", "a lock in the logger");
        add("b#2", "r+own", "com.acme.Cart.open@2", own("isOpen", 4));

        String items = "\n@holder com.acme.Cart.items";
        add("a#1", "acq+incidental", "org.web.Socket@3", "Filter.run(Filter.java:4)\n@in org.web");
        add(
                "a#1",
                "w+own",
                "java.util.HashMap@4",
                own("add", 10) + items + "\n@test com.acme.CartTest.adds\ncom.acme.Api.buy(Api.java:7)" + SERVER);
        add("b#2", "r+own", "java.util.HashMap@4", own("count", 20) + items);
        add("e#5", "r+own", "java.util.HashMap@4", own("list", 25) + items);

        nest("c#3", "pay", 30, "money", "stock");
        nest("d#4", "refund", 40, "stock", "money");
    }

    private void nest(String thread, String method, int line, String... locks) {
        for (int i = 0; i < locks.length; i++) {
            add(thread, "acq+own", lock(locks[i]), own(method, line + i) + "\n@holder com.acme.Cart." + locks[i]);
        }
        for (int i = locks.length - 1; i >= 0; i--) {
            add(thread, "rel", lock(locks[i]), "");
        }
    }

    private static String lock(String field) {
        return "java.lang.Object@" + (int) field.charAt(0);
    }

    private String own(String method, int line) {
        return "Cart." + method + "(Cart.java:" + (line + shift) + ")\n@in com.acme";
    }

    private void add(String thread, String action, String operand, String site) {
        batch.add(thread, Actions.parse(action), operand, site);
    }
}
