package dev.shortrace.detectors;

/**
 * The detector will not take an event: it needs a repair in strict mode, or nests locks past the limit. The event is
 * not counted, and the detector can go on after a gap. The message names the event and the cause.
 */
public final class RefusedEventException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public RefusedEventException(String message) {
        super(message);
    }
}
