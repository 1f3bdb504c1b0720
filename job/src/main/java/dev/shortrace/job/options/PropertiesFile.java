package dev.shortrace.job.options;

import dev.shortrace.connectors.trace.file.TextFile;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** Reads a Java properties file in any usual encoding. No message quotes its contents, which may be secret. */
final class PropertiesFile {
    private PropertiesFile() {}

    static Map<String, String> read(CommandSpec command, String option, Path file) {
        Properties properties = new Properties();
        String fault;
        try {
            properties.load(new StringReader(TextFile.read(file)));
            Map<String, String> entries = new TreeMap<>();
            properties.stringPropertyNames().forEach(key -> entries.put(key, properties.getProperty(key)));
            return entries;
        } catch (NoSuchFileException e) {
            fault = "no such file";
        } catch (IOException e) {
            fault = "cannot read it: " + e;
        } catch (IllegalArgumentException e) {
            fault = "a \\u is not followed by four hex digits. Write a backslash as \\\\";
        }
        throw new ParameterException(command.commandLine(), option + " " + file + ": " + fault);
    }
}
