package dev.shortrace.agent.record;

import dev.shortrace.agent.instrument.Sites;
import dev.shortrace.agent.record.ForeignCalls.Frame;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;

/** Says in a few words what an incidental signal is, so that a suspect can tell what ordered it. */
final class SignalLabels {
    private static final int MOST = 4096;

    private final Sites sites;

    /** The labels so far, by the class of the object and the site that used it. */
    private final Map<Long, String> labels = new HashMap<>();

    SignalLabels(Sites sites) {
        this.sites = sites;
    }

    /** The first thread to depend on an object gives it its label. */
    String of(ThreadState thread, Shadow shadow, long key) {
        if (ReadsFrom.isOverlapSignal(key)) {
            return "accesses that overlapped in time";
        } else if (shadow.isGlobal) {
            return Signals.isBroadcast(key)
                    ? "a fence, a class initialiser or a query that orders all threads"
                    : ReadsFrom.isInitialisation(key) ? "the initialisation of a class" : "a socket or native memory";
        }
        Shadow.Sync sync = shadow.sync();
        if (sync.label == null) {
            Frame call = ForeignCalls.running(thread);
            int site = call != null ? -call.site : thread.lastSite;
            // The product spreads the keys, whose halves would otherwise cancel in their hash.
            long both = ((long) shadow.type.serial << 32 | (site & 0xFFFFFFFFL)) * 0x9E3779B97F4A7C15L;
            sync.label = labels.get(both);
            if (sync.label == null) {
                if (labels.size() == MOST) {
                    labels.clear();
                }
                sync.label = describe(shadow, site);
                labels.put(both, sync.label);
            }
        }
        return sync.label;
    }

    /** The site is that of the thread's latest access, or if it is negative, that of its call from own code. */
    private String describe(Shadow shadow, int site) {
        String type = new String(shadow.type.label, StandardCharsets.UTF_8);
        String what = type.startsWith("java.util.concurrent.") || type.startsWith("java.lang.")
                ? type.substring(type.lastIndexOf('.') + 1).replaceFirst("\\$.*", "")
                : type;
        if (what.equals("Object")) {
            what = "a monitor";
        }
        if (site < 0) {
            String callee = sites.get(-site).owner();
            return what + " in " + callee.substring(callee.lastIndexOf('/') + 1) + "."
                    + sites.get(-site).member();
        } else if (site == Sites.NONE || what.equals(type) || sites.isOwn(site)) {
            return what;
        }
        return what + " in " + sites.get(site).type().replace('/', '.');
    }
}
