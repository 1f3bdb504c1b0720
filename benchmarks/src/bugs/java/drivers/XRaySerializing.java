package drivers;

import com.amazonaws.xray.AWSXRayRecorder;
import com.amazonaws.xray.entities.Segment;
import com.amazonaws.xray.entities.Subsegment;
import java.util.ArrayList;
import java.util.List;

/** One thread serializes a segment, and another ends its subsegments. */
public final class XRaySerializing {

    public static void main(String[] args) throws Exception {
        AWSXRayRecorder recorder = XRayRecorders.inMemory();
        Segment request = recorder.beginSegment("request");
        List<Subsegment> steps = new ArrayList<>();
        for (int i = 0; i < TwoThreads.TURNS; i++) {
            recorder.setTraceEntity(request);
            steps.add(recorder.beginSubsegment("step"));
        }
        request.serialize();
        TwoThreads.inTurns(
                round -> request.serialize(), round -> steps.get(round).end());
    }
}
