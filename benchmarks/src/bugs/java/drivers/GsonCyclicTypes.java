package drivers;

import com.google.gson.Gson;
import java.util.List;
import java.util.stream.Stream;

/** Two threads are the first to use a {@code Gson} on two types that refer to each other. */
public final class GsonCyclicTypes {
    static final class Order {
        Customer customer;
    }

    static final class Customer {
        Order lastOrder;
    }

    public static void main(String[] args) throws Exception {
        List<Gson> unused = Stream.generate(Gson::new).limit(TwoThreads.ROUNDS).toList();
        TwoThreads.together(
                round -> unused.get(round).fromJson("{customer: {lastOrder: {}}}", Order.class),
                round -> unused.get(round).fromJson("{lastOrder: {customer: {}}}", Customer.class));
    }
}
