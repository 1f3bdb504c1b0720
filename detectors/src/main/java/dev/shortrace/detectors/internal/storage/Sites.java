package dev.shortrace.detectors.internal.storage;

import dev.shortrace.events.Actions;
import dev.shortrace.events.Names;

/**
 * The sites. The marks of an access or an acquire are kept with its site, so that a trace without marks pays nothing for
 * them: a site has a row for each combination of marks. The name of such a row ends in a line feed and a byte for the
 * marks, which no UTF-8 text does.
 */
public final class Sites extends NamedTable {
    /** The marks of {@link Actions} that a site keeps. */
    public static final int KEPT_MARKS = Actions.OWN | Actions.INIT | Actions.LAZY | Actions.SHARED;

    /** A further mark, which says that the event only requests its lock. */
    public static final int REQUEST = 1 << 10;

    private static final int HAS_ATTRIBUTES = 1;
    private static final int MARK_SHIFT = Integer.numberOfTrailingZeros(KEPT_MARKS);
    private static final int SUFFIX_BYTES = 2;

    public Sites(Footprint footprint) {
        super(footprint, Column.VALUE);
    }

    /** The row of the site that {@code source} numbers {@code id}, with the given marks. */
    public int row(Names source, int id, int marks) {
        if (marks == 0) {
            return row(source, id);
        }
        byte[] name = new byte[source.length(id) + SUFFIX_BYTES];
        int at = source.copy(id, name, 0);
        name[at] = '\n';
        name[at + 1] = (byte) (0x80 | marks >>> MARK_SHIFT);
        int site = row(name);
        cells[site] |= marks;
        return site;
    }

    @Override
    void added(int site) {
        cells[site] = names.secondLineStartsWith(id(site), '@') ? HAS_ATTRIBUTES : 0;
    }

    public int marks(int site) {
        return cells[site] & ~HAS_ATTRIBUTES;
    }

    public boolean has(int site, int mark) {
        return (cells[site] & mark) != 0;
    }

    /** Whether the site may give its package and other attributes. */
    public boolean hasAttributes(int site) {
        return has(site, HAS_ATTRIBUTES);
    }

    public boolean isMissing(int site) {
        return site == NONE || names.length(id(site)) == (marks(site) == 0 ? 0 : SUFFIX_BYTES);
    }

    /** The site as the trace gave it. */
    public String text(int site) {
        String name = name(site);
        return marks(site) == 0 ? name : name.substring(0, Math.max(0, name.length() - SUFFIX_BYTES));
    }
}
