package dev.shortrace.cli.output;

/**
 * How the text report is laid out.
 *
 * @param live whether someone watches as it is written. Findings then appear at once; otherwise the agent's findings
 *     wait for the end, so that each bug is one entry and own code comes first
 * @param libraries whether the findings, frames and locks of libraries are shown in full
 * @param verbose whether each schedule and every table is shown
 */
public record TextStyle(boolean live, boolean libraries, boolean verbose) {
    public static final TextStyle DEFAULT = new TextStyle(false, false, false);
}
