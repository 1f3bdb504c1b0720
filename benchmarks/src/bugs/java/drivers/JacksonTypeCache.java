package drivers;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Date;
import java.util.List;
import java.util.UUID;

/** Two threads look up types that one mapper has cached. */
public final class JacksonTypeCache {

    public static void main(String[] args) throws Exception {
        ObjectMapper mapper = new ObjectMapper();
        List<Class<?>> types = List.of(Date.class, UUID.class);
        types.forEach(mapper::constructType);
        TwoThreads.together(round -> mapper.constructType(types.get(round % types.size())));
    }
}
