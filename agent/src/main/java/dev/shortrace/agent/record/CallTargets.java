package dev.shortrace.agent.record;

import dev.shortrace.agent.hooks.Pinning;
import dev.shortrace.agent.instrument.LoadedClasses;
import dev.shortrace.agent.instrument.SelfContainedJdk;
import dev.shortrace.agent.instrument.Site;
import dev.shortrace.agent.instrument.Sites;
import java.util.Map;

/** Decides from the class of a receiver or an argument whether a call runs code whose accesses are not recorded. */
final class CallTargets {
    private final Sites sites;
    private final Types types;
    private final LoadedClasses classes;

    CallTargets(Sites sites, Types types, LoadedClasses classes) {
        this.sites = sites;
        this.types = types;
        this.classes = classes;
    }

    /** The site names the method that is called on an instance, unless it is {@link Pinning#ARGUMENT}. */
    boolean runsUnseenCode(Class<?> type, int site) {
        TypeInfo info = types.of(type);
        Boolean unseen = info.unseenCalls.get(site);
        if (unseen == null) {
            unseen = !isSeen(type, site);
            info.unseenCalls.put(site, unseen);
        }
        return unseen;
    }

    private boolean isSeen(Class<?> type, int site) {
        String name = type.getName().replace('.', '/');
        if (site == Pinning.ARGUMENT) {
            // The JDK would go on to the elements of a collection, through an iterator that may be its own.
            boolean collection = Iterable.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type);
            return SelfContainedJdk.isValue(name) || (!collection && classes.isWhollyTraced(type));
        }
        Site call = sites.get(site);
        return SelfContainedJdk.isMethodOf(name, call.member())
                || (!call.throughSuper() && classes.runsTraced(type, call.member(), call.descriptor()));
    }
}
