package drivers;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonDeserializer;

/** Two threads write with one {@code Gson} a type for which only a deserializer is registered. */
public final class GsonTreeAdapter {
    static final class Point {
        int x;
    }

    public static void main(String[] args) throws Exception {
        JsonDeserializer<Point> reader = (json, type, context) -> new Point();
        Gson gson = new GsonBuilder().registerTypeAdapter(Point.class, reader).create();
        TwoThreads.together(round -> gson.toJson(new Point()));
    }
}
