package drivers;

import java.util.List;
import org.apache.commons.beanutils.MethodUtils;

/** Two threads call methods by name. */
public final class BeanUtilsMethods {

    public static void main(String[] args) throws Exception {
        List<String> names = List.of("length", "trim", "isEmpty", "strip", "hashCode");
        TwoThreads.together(round -> MethodUtils.invokeMethod("text", names.get(round % names.size()), new Object[0]));
    }
}
