package drivers;

import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;

/** Stands in for a JDBC driver, so that a pool's locks are the only ones. Each call succeeds and each query has a row. */
final class IdleDatabase {
    private IdleDatabase() {}

    static Connection connect() {
        return create(Connection.class);
    }

    private static <T> T create(Class<T> type) {
        return type.cast(Proxy.newProxyInstance(
                IdleDatabase.class.getClassLoader(), new Class<?>[] {type}, IdleDatabase::answer));
    }

    private static Object answer(Object proxy, Method method, Object[] arguments) {
        Class<?> result = method.getReturnType();
        return switch (method.getName()) {
            case "equals" -> proxy == arguments[0];
            case "hashCode" -> System.identityHashCode(proxy);
            case "next", "getAutoCommit" -> true;
            case "isClosed", "isReadOnly" -> false;
            default -> result.isInterface() ? create(result) : null;
        };
    }
}
