package dev.shortrace.analysis.grouping;

import dev.shortrace.detectors.Deadlock;
import dev.shortrace.detectors.Finding;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Suspect;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a finding is about.
 *
 * @param variable as the trace names it; empty for a deadlock
 * @param field the field that is the variable or that holds it, without any index; empty if the trace does not say
 * @param seen whether the agent saw the race or the deadlock happen
 */
public record Subject(String variable, String field, boolean seen) {
    private static final Pattern INDEX = Pattern.compile("\\[[^\\[\\]]+]");

    /** A name that ends in a field, with or without the type of the object that the field holds. */
    private static final Pattern FIELD = Pattern.compile("([^ @]+\\.[^ @.\\[]+)(?:\\[])?( \\(.+\\))?");

    public static Subject of(Finding finding) {
        return finding.accept(new Finding.Visitor<Subject>() {
            @Override
            public Subject race(Race race) {
                return new Subject(race.variable(), fieldOf(race, race.variable()), race.confirmed());
            }

            @Override
            public Subject suspect(Suspect suspect) {
                return new Subject(suspect.variable(), fieldOf(suspect, suspect.variable()), false);
            }

            @Override
            public Subject deadlock(Deadlock deadlock) {
                return new Subject("", "", deadlock.hung());
            }
        });
    }

    /** Whether the finding's names are those of the Java agent. The names of any other trace mean nothing here. */
    public static boolean isFromAgent(Finding finding) {
        return !finding.key().equals(finding.fingerprint());
    }

    /** The object or the array that the variable is, or is a part of. */
    String object() {
        return INDEX.matcher(variable).replaceAll("");
    }

    private static String fieldOf(Finding finding, String variable) {
        Matcher name = FIELD.matcher(INDEX.matcher(finding.name()).replaceAll(""));
        if (!isFromAgent(finding) || !name.matches()) {
            return "";
        }
        // A field and the object that it holds are two variables. An object that no field holds has only a type's name.
        if (name.group(2) != null) {
            return name.group();
        }
        String last = name.group(1).substring(name.group(1).lastIndexOf('.') + 1);
        boolean onlyAType = variable.contains("[") || (variable.contains("@") && Character.isUpperCase(last.charAt(0)));
        return onlyAType ? "" : name.group(1);
    }
}
