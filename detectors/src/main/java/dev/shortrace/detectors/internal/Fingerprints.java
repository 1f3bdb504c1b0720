package dev.shortrace.detectors.internal;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.HexFormat;

/** Names a race by its two sites. Baselines store these values, so they never change. */
final class Fingerprints {
    private Fingerprints() {}

    static long of(State state, int variable, int site, int otherSite) {
        long one = ofName(state.sites, site);
        long other = ofName(state.sites, otherSite);
        long pair = HashCommon.murmurHash3(Math.min(one, other)) + Math.max(one, other);
        if (isMissing(state.sites, site) || isMissing(state.sites, otherSite)) {
            pair = HashCommon.murmurHash3(pair) + ofName(state.variables, variable);
        }
        return HashCommon.murmurHash3(pair);
    }

    static long ofName(NamedTable table, int row) {
        return row == Table.NONE ? 0 : table.names.stableHash(table.id(row));
    }

    static String text(long fingerprint) {
        return HexFormat.of().toHexDigits(fingerprint);
    }

    private static boolean isMissing(NamedTable sites, int site) {
        return site == Table.NONE || sites.names.length(sites.id(site)) == 0;
    }
}
