package drivers;

import com.amazonaws.xray.AWSXRayRecorder;
import com.amazonaws.xray.AWSXRayRecorderBuilder;
import com.amazonaws.xray.emitters.Emitter;
import com.amazonaws.xray.entities.Segment;
import com.amazonaws.xray.entities.Subsegment;
import com.amazonaws.xray.strategy.DefaultStreamingStrategy;
import com.amazonaws.xray.strategy.sampling.AllSamplingStrategy;

/** What the drivers of the X-Ray SDK share. */
final class XRayRecorders {
    private XRayRecorders() {}

    /** A recorder that asks no daemon what to sample and sends nothing. It streams each subsegment as that ends. */
    static AWSXRayRecorder inMemory() {
        return AWSXRayRecorderBuilder.standard()
                .withSamplingStrategy(new AllSamplingStrategy())
                .withStreamingStrategy(new DefaultStreamingStrategy(0))
                .withEmitter(new Emitter() {
                    @Override
                    public boolean sendSegment(Segment segment) {
                        return !segment.serialize().isEmpty();
                    }

                    @Override
                    public boolean sendSubsegment(Subsegment subsegment) {
                        return !subsegment.streamSerialize().isEmpty();
                    }
                })
                .build();
    }

    static void traceStep(AWSXRayRecorder recorder, Segment request) {
        recorder.setTraceEntity(request);
        recorder.beginSubsegment("step");
        recorder.endSubsegment();
    }
}
