/** Tables of ints whose columns say what they refer to, which is all that compacting, saving and checking them need. */
package dev.shortrace.detectors.internal.storage;
