package drivers;

import com.amazonaws.xray.AWSXRayRecorder;
import com.amazonaws.xray.entities.Segment;

/** Two threads take turns to add subsegments to one segment, which is large enough to be sent in parts. */
public final class XRayStreaming {

    public static void main(String[] args) throws Exception {
        AWSXRayRecorder recorder = XRayRecorders.inMemory();
        Segment request = recorder.beginSegment("request");
        TwoThreads.Task step = round -> XRayRecorders.traceStep(recorder, request);
        // The first step loads the serializer while it holds a lock, which would outlast a turn.
        step.run(0);
        TwoThreads.inTurns(step, step);
    }
}
