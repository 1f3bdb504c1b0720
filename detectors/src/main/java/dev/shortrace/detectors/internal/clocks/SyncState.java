package dev.shortrace.detectors.internal.clocks;

import dev.shortrace.detectors.internal.storage.Footprint;
import dev.shortrace.detectors.internal.storage.Sites;
import dev.shortrace.detectors.internal.storage.Table;
import dev.shortrace.detectors.internal.storage.Timeline;
import dev.shortrace.events.Actions;
import it.unimi.dsi.fastutil.HashCommon;

/** What a detector remembers of one trace's threads and their synchronisation. */
public final class SyncState {
    public final Timeline timeline;
    public final Sites sites;
    public final Clocks clocks;
    public final ClockTrees clockTrees;
    public final JoinCache joinCache;
    public final SlotAllocator slotAllocator;
    public final Threads threads;
    public final Slots slots;
    public final SlotOwners slotOwners;
    public final Locks locks;
    public final Sections sections;
    public final Locksets locksets;
    public final Suspensions suspensions;
    public final BusyPeriods busyPeriods;
    public final Signals signals;

    /** By the name of a lock, its releases that are hard edges. */
    public final Signals hardReleases;

    public SyncState(Footprint footprint, long window) {
        timeline = new Timeline(footprint, window);
        sites = new Sites(footprint);
        slots = new Slots(footprint);
        joinCache = new JoinCache(footprint, slots);
        clockTrees = new ClockTrees(footprint, joinCache);
        clocks = new Clocks(footprint, clockTrees);
        threads = new Threads(footprint);
        slotOwners = new SlotOwners(footprint);
        locks = new Locks(footprint);
        sections = new Sections(footprint);
        locksets = new Locksets(footprint);
        suspensions = new Suspensions(footprint);
        busyPeriods = new BusyPeriods(footprint);
        signals = new Signals(footprint);
        hardReleases = new Signals(footprint);
        slotAllocator = new SlotAllocator(this);
    }

    /** Whether the event at the given slot and time is the thread's own or in its clock. */
    public boolean inPast(int thread, int slot, int time) {
        return slot == threads.slot(thread) || clocks.time(threads.clock(thread), slot) >= time;
    }

    /** The thread that has the slot now. */
    public int owner(int slot) {
        return slotOwners.thread(slots.latestOwner(slot));
    }

    /** The thread that had the slot at the given time. */
    public int threadAt(int slot, int time) {
        int row = slots.latestOwner(slot);
        while (slotOwners.first(row) > time && slotOwners.previous(row) != Table.NONE) {
            row = slotOwners.previous(row);
        }
        return slotOwners.thread(row);
    }

    /** A lock of the lockset that the thread now holds exclusively, or {@link Table#NONE}. */
    public int commonLock(int lockset, int thread) {
        for (int entry = lockset; entry != Table.NONE; entry = locksets.outer(entry)) {
            int lock = sections.lock(locksets.section(entry));
            if (locks.owner(lock) == thread) {
                return lock;
            }
        }
        return Table.NONE;
    }

    /** Whether the section holds its lock as a read lock. */
    public boolean isShared(int section) {
        return sites.has(sections.site(section), Actions.SHARED);
    }

    /** The lockset's section on the lock, an exclusive one if it has both kinds; or {@link Table#NONE}. */
    public int sectionOn(int lockset, int lock) {
        int found = Table.NONE;
        for (int entry = lockset; entry != Table.NONE; entry = locksets.outer(entry)) {
            int section = locksets.section(entry);
            if (sections.lock(section) == lock && (found == Table.NONE || isShared(found))) {
                found = section;
            }
        }
        return found;
    }

    /** Whether a read lock of the first lockset is held exclusively in the second. */
    public boolean readerMeetsWriter(int readers, int writers) {
        for (int entry = readers; entry != Table.NONE; entry = locksets.outer(entry)) {
            int section = locksets.section(entry);
            int other = isShared(section) ? sectionOn(writers, sections.lock(section)) : Table.NONE;
            if (other != Table.NONE && !isShared(other)) {
                return true;
            }
        }
        return false;
    }

    /**
     * A hash of the lockset's read-write locks and how they are held. Such a lock keeps two events apart without ordering
     * them, so a verdict holds for a thread's later events only while this value is the same.
     */
    public int readWriteLocksHash(int lockset) {
        int hash = 0;
        for (int entry = lockset; entry != Table.NONE; entry = locksets.outer(entry)) {
            int section = locksets.section(entry);
            int lock = sections.lock(section);
            hash += locks.isReadWrite(lock) ? HashCommon.murmurHash3(isShared(section) ? -lock : lock) : 0;
        }
        return hash;
    }
}
